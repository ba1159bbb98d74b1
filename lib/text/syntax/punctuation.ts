// The punctuation after a bare value, as in "(see /a?token=x) and retry", belongs to the sentence.
import { textBefore } from '../../support/matching';
import type { NameSearch, TextRange } from './name-search';

const OPENERS = '([{<';
const CLOSERS = ')]}>';
const REACH = 256;
/** Machines make these, and end none with a full stop. A password may end in anything. */
const IS_GENERATED = /(?:token|api.?key|jwt)$/i;

/** The brackets that would close those left open in the text, innermost first. */
function pendingClosers(text: string): string {
  let pending = '';
  for (const [bracket] of text.matchAll(/[()[\]{}<>]/g)) {
    if (OPENERS.includes(bracket)) pending = CLOSERS[OPENERS.indexOf(bracket)] + pending;
    else if (bracket === pending[0]) pending = pending.slice(1);
  }
  return pending;
}

/** The end of a bare value without the punctuation after it. A user's own field keeps all of it. */
export function endBeforePunctuation(search: NameSearch, name: string, { start, end }: TextRange): number {
  const { text } = search;
  if (!/[)\]}>.,;:!?]/.test(text[end - 1] ?? '') || !search.isLenient(name)) return end;
  // Anything else after the value means that the sentence does not pause here.
  if (/[^\s"'`\\]/.test(text[end] ?? '')) return end;
  const value = text.slice(start, end);
  const [tail, closers] = /([)\]}>]*)[.,;:!?]?$/.exec(value.slice(1).slice(-8))!;
  if (!closers)
    return /^[.,]$/.test(tail) && /[\w=]/.test(value.at(-2)!) && IS_GENERATED.test(name) ? end - 1 : end;
  if (/[([{<]/.test(value)) return end;
  const line = textBefore(text, start, REACH).split('\n').at(-1)!;
  // If the bracket closes later in the line, this one is part of the value.
  const closesLater = /^[^([{<\n]*[)\]}>]/.test(text.slice(end, end + REACH));
  return !closesLater && pendingClosers(line).startsWith(closers) ? end - tail.length : end;
}
