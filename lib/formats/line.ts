// Step 2: writes the line or searches it. Each function is for one way in which a line comes to be.
import { MESSAGE } from 'triple-beam';
import { repeatsInLine } from '../repeats';
import { quoted, stringify } from '../stringify/stringify';
import { isObject } from '../support/objects';
import type { Call } from '../text/call';
import { isDistinctive } from '../text/context';
import type { SpanFinder } from '../text/find';
import { type Hidden, type HiddenText, collectingIn, isText } from '../text/hidden';
import { MaskOutputs } from '../text/outputs';
import type { MaskedFields } from './fields/mask-fields';
import { DROPPED_NEWLINE, type Info, levelOf, withoutFinalNewline } from './info';
import type { Job } from './job';
import { repeatsOfFields } from './reconcile';

export interface FinalLine {
  /** printf() may give anything. */
  readonly text: unknown;
  /** What a search hid in it. */
  readonly found: readonly HiddenText[];
  /** A layout ended it with `%n`, which the rules have to see and the transport writes. */
  readonly hadNewline: boolean;
}

const NOTHING: readonly HiddenText[] = [];

export const asWritten = (text: unknown, entry?: Info): FinalLine => ({
  text,
  found: NOTHING,
  hadNewline: typeof text === 'string' && entry?.[DROPPED_NEWLINE] === text.length,
});

/** The JSON of an entry. If it is too long, so is each member that takes more than its share. */
export function writeJson(entry: Info, call: Call): string {
  const { lineLength } = call.limits;
  const withhold = (thrown: unknown): string =>
    call.withhold(thrown, 'unreadable', 'a getter, toJSON or Proxy');
  const write = (value: unknown, maxLength: number): string => stringify(value, { maxLength, withhold });
  try {
    return write(entry, lineLength);
  } catch (tooLong) {
    const placeholder = withhold(tooLong);
    const keys = entry.toJSON === undefined ? Object.keys(entry).sort() : [];
    const members = keys.map((key) => {
      try {
        return write({ [key]: entry[key] }, key === 'level' ? Infinity : lineLength / keys.length).slice(
          1,
          -1,
        );
      } catch {
        return `${quoted(key)}:${quoted(placeholder)}`;
      }
    });
    const json = `{${members.filter(Boolean).join()}}`;
    return keys.length && json.length <= lineLength
      ? json
      : stringify({ level: entry.level, message: placeholder });
  }
}

function printed(line: unknown): string {
  if (typeof line === 'string') return line;
  try {
    return String(line);
  } catch {
    return '';
  }
}

export interface Known {
  /** What the policy has already written into the line. */
  readonly outputs: MaskOutputs | undefined;
  readonly repeats?: SpanFinder;
}

/** One search of a line by all the rules. It adds to what was found there before. */
export function search(
  line: FinalLine,
  entry: Info,
  { engine, call }: Job,
  { outputs, repeats }: Known,
): FinalLine {
  const whole = line.hadNewline ? `${line.text}\n` : printed(line.text);
  const found = [...line.found];
  const scope = {
    paths: engine.policy.paths,
    isEntry: true,
    outputs,
    repeats,
    onEdits: collectingIn(found),
  };
  const masked = engine.text(whole, call, scope, () => `${levelOf(entry)}: `);
  if (masked === whole) return line;
  return { text: line.hadNewline ? withoutFinalNewline(masked) : masked, found, hadNewline: line.hadNewline };
}

/** Whether a regex that can match JSON's own syntax finds anything new. */
function readsMoreInLine(json: string, isUnsuspected: boolean, { engine, call, ledger }: Job): boolean {
  const { lineRules, readsEveryLine } = engine.policy;
  if (!lineRules.length) return false;
  try {
    // An escape can be matched itself, or be a colour code that hides a match.
    if (json.includes('\\')) return true;
    if (isUnsuspected && !readsEveryLine) return false;
    return lineRules.some((rules) => {
      const spans = rules.find(json, call);
      return spans !== undefined && (ledger.outputs()?.without(json, spans) ?? spans).length > 0;
    });
  } catch {
    return true;
  }
}

/** Our own JSON of the masked copy. */
export function ownLine({ entry, isPlainData, isUnsuspected }: MaskedFields, job: Job): FinalLine {
  const json = job.engine.quickJson?.write(entry) ?? writeJson(entry, job.call);
  const line = asWritten(json);
  return isPlainData && !readsMoreInLine(json, isUnsuspected, job)
    ? line
    : search(line, entry, job, { outputs: job.ledger.outputs() });
}

function isJsonOf(info: Info, line: unknown): line is string {
  try {
    return (
      typeof line === 'string' && line[0] === '{' && line === stringify(info, { maxLength: line.length })
    );
  } catch {
    return false;
  }
}

const isByMark = (hidden: Hidden): boolean =>
  (isText(hidden) ? hidden.edits[0]?.rule : hidden.rule)?.kind === 'mark';

/** A line that a finalizer rendered from the original entry. `done` is what earlier jobs wrote. */
export function earlierLine(line: FinalLine, info: Info, fields: MaskedFields, job: Job): FinalLine {
  const { entry, secrets: hidden } = fields;
  const outputs = job.earlierOutputs;
  if (fields.isUntouched) return search(line, entry, job, { outputs });
  if (!isJsonOf(info, line.text))
    return search(line, entry, job, { outputs, repeats: repeatsOfFields(hidden, entry, job) });
  // It is the line of json(), so it can be written anew with no guess. Regexes get the first try, for Logback's bytes.
  if (job.engine.policy.hasRegexes && !hidden.some(isByMark)) {
    const searched = search(line, entry, job, { outputs });
    if (!repeatsInLine(hidden).find(searched.text as string)) return searched;
  }
  const anew = ownLine(fields, job);
  const named = hidden.filter(
    (one) =>
      !isText(one) && one.rule.kind !== 'only' && isDistinctive(printed(one.value)) && !isObject(one.value),
  );
  if (!named.length) return anew;
  return search(anew, entry, job, {
    outputs: job.ledger.outputs(),
    repeats: repeatsOfFields(named, entry, job),
  });
}

/** Tells a later `mask()` whether the line had a final newline. */
export function noteEnd(entry: Info, { text, hadNewline }: FinalLine): void {
  if (hadNewline || entry[DROPPED_NEWLINE] !== undefined)
    entry[DROPPED_NEWLINE] = hadNewline ? (text as string).length : undefined;
}

/** For a line that no guard has to watch. */
export function withLine(info: Info, line: FinalLine): Info {
  noteEnd(info, line);
  info[MESSAGE] = line.text;
  return info;
}
