// The final line of an entry, and the search of it by all the rules.
import { MESSAGE } from 'triple-beam';
import type { SpanFinder } from '../../text/finders';
import { type HiddenText, collectingIn } from '../../text/hidden';
import { MaskOutputs } from '../../text/outputs';
import type { TextOptions } from '../../text/text-masker';
import { DROPPED_NEWLINE, type Info, levelOf, withoutFinalNewline } from '../info';
import type { Job } from '../job';

export interface FinalLine {
  /** Usually a string, but printf() may give anything. It is `undefined` if no format has written a line yet. */
  readonly text: unknown;
  /** What a search hid in it. */
  readonly found: readonly HiddenText[];
  /** A pattern ended it with `%n`. The rules have to see that newline, but it is the transport that writes it. */
  readonly hadNewline: boolean;
}

const NOTHING: readonly HiddenText[] = [];

/** A line that has not been searched. `entry` tells whether a pattern has dropped its newline. */
export const unsearched = (text: unknown, entry?: Info): FinalLine => ({
  text,
  found: NOTHING,
  hadNewline: typeof text === 'string' && entry?.[DROPPED_NEWLINE] === text.length,
});

export function printed(value: unknown): string {
  if (typeof value === 'string') return value;
  try {
    return String(value);
  } catch {
    return '';
  }
}

/**
 * One search of a line by all the rules. It skips the `outputs` that the policy has already written into the line,
 * and also hides the `repeats` of what was hidden in the fields.
 */
export function search(
  line: FinalLine,
  entry: Info,
  { engine, call }: Job,
  outputs: MaskOutputs | undefined,
  repeats?: SpanFinder,
  skips?: TextOptions['skips'],
): FinalLine {
  const whole = line.hadNewline ? `${line.text}\n` : printed(line.text);
  const found = [...line.found];
  const options = {
    paths: engine.policy.paths,
    isEntry: true,
    outputs: outputs?.forFinalLine(),
    repeats,
    skips,
    onEdits: collectingIn(found),
  };
  const masked = engine.text(
    outputs?.withJsonForms(whole) ?? whole,
    call,
    options,
    () => `${levelOf(entry)}: `,
  );
  if (masked === whole) return line;
  return { text: line.hadNewline ? withoutFinalNewline(masked) : masked, found, hadNewline: line.hadNewline };
}

/** Tells a later `mask()` whether the line had a final newline. */
export function noteNewline(entry: Info, { text, hadNewline }: FinalLine): void {
  if (hadNewline || entry[DROPPED_NEWLINE] !== undefined)
    entry[DROPPED_NEWLINE] = hadNewline ? (text as string).length : undefined;
}

/** Gives the entry a line that no guard has to watch. */
export function withLine(info: Info, line: FinalLine): Info {
  noteNewline(info, line);
  info[MESSAGE] = line.text;
  return info;
}
