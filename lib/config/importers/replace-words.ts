// What a %replace of a layout becomes in the policy, so that it also reaches fields, JSON and stored logs.
import type { Word } from '../../layout/syntax';
import { parseRegex } from '../../regex/parse';
import { Budget } from '../../regex/search/budget';
import { Search } from '../../regex/search/search';
import { compileTemplate, replaceHits } from '../../regex/search/template';
import { type Draft, hidesText } from './draft';
import { type Dialect, type FoundWord, type TextRule, isMessage, wordsIn } from './pattern-words';
import { UNKNOWN } from './properties';

export interface FoundRule {
  readonly rule: TextRule;
  readonly word: FoundWord;
}

export const rulesIn = (pattern: string, dialect: Dialect): FoundRule[] =>
  wordsIn(pattern, dialect).flatMap((word) => {
    const [regex, replacement = ''] = word.options.slice(dialect === 'logback' ? 0 : 1);
    return word.name === 'replace' && regex ? { rule: { regex, replacement }, word } : [];
  });

export const needsProperty = ({ rule }: FoundRule): boolean =>
  (rule.regex + rule.replacement).includes(UNKNOWN);

const isMdc = ({ name }: Word): boolean => /^(?:X|mdc|MDC)$/.test(name);
const isStack = ({ name }: Word): boolean =>
  /^(?:[xrw]*[eE]x\w*|[xr]?[tT]hrowable|rootException)$/.test(name);

/** Also by the names of words that are Java code, such as `%kvp` or `%maskedMsg`. */
const mayHoldSecret = (word: Word): boolean =>
  isMessage(word) || isMdc(word) || isStack(word) || /mask|msg|message|kvp|^(?:K|map|MAP)$/i.test(word.name);

/** The keys of a body that has nothing but `%X{key}`, or none. */
function keysOf({ inner, ownText }: FoundWord): string[] {
  const values = inner.filter(mayHoldSecret);
  const isOnlyKeys = !/\w/.test(ownText) && values.every((word) => isMdc(word) && word.options[0]);
  return isOnlyKeys ? values.map(({ options }) => options[0].split(':-')[0]) : [];
}

const PLAIN_TEXT = 'started';

/** What the rule makes of a text with no secret. */
function ofPlainText({ regex: source, replacement }: TextRule): string {
  const regex = parseRegex(source);
  const hits = new Search([regex], ['']).find(PLAIN_TEXT, new Budget(250));
  return replaceHits(PLAIN_TEXT, hits, compileTemplate(replacement, regex));
}

/** Why the rule is only for its place in the layout, if it is. */
function whyLocal({ rule, word }: FoundRule): string | undefined {
  if (!word.inner.some(mayHoldSecret)) return 'it wraps no message, stack or %X';
  const plain = ofPlainText(rule);
  // `(.+)` to `"$1"` changes any text, and keeps all of it.
  if (!hidesText(rule) || (plain !== PLAIN_TEXT && plain.includes(PLAIN_TEXT)))
    return 'it only formats the text';
  const isForAnyText = plain !== PLAIN_TEXT && !word.inner.some(isMessage) && !keysOf(word).length;
  return isForAnyText ? 'it would rewrite every message too' : undefined;
}

/** Gives the policy key that has the rule now. `isInLayout` says that the policy's layout has it too. */
export function addRule(
  found: FoundRule,
  line: number,
  isInLayout: boolean,
  draft: Draft,
): 'replace' | 'fields' | undefined {
  const { rule, word } = found;
  const what = `%replace of ${rule.regex.replaceAll(UNKNOWN, '…')}`;
  if (needsProperty(found)) return void draft.skip(line, what, 'it needs a property');
  if (!draft.accepts({ replace: rule }, line, what)) return undefined;
  const why = whyLocal(found);
  if (why && isInLayout) return void draft.note(line, `${what} applies in the layout only: ${why}`);
  if (why) return void draft.skip(line, what, why);
  // `.+` says what to hide only by its place, so it must stay with that field.
  const keys = ofPlainText(rule) === PLAIN_TEXT ? [] : keysOf(word);
  if (!keys.length) return draft.add('replace', rule, line, what) ? 'replace' : undefined;
  if (!draft.add('fields', { name: keys, mask: rule }, line, what)) return undefined;
  draft.note(line, `${what} is now the mask of the field ${keys.join(' and ')}`);
  return 'fields';
}
