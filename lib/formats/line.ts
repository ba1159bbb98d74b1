// Step 2: writes the line or searches it. Each function is for one way in which a line comes to be.
import { MESSAGE } from 'triple-beam';
import { isObject } from '../data/copies';
import { PrintedValues, isDistinctive } from '../data/printed';
import { quoted, stringify } from '../stringify/stringify';
import type { Call } from '../text/call';
import type { SpanFinder } from '../text/find';
import { type Hidden, type HiddenText, isText, notingIn } from '../text/hidden';
import { Written } from '../text/written';
import type { Fields } from './fields';
import { DROPPED_NEWLINE, type Info, levelOf, withoutFinalNewline } from './info';
import type { Pass } from './pass';
import { soughtInLine } from './reconcile';

export interface Line {
  /** printf() may give anything. */
  readonly text: unknown;
  /** What a search hid in it. */
  readonly found: readonly HiddenText[];
  /** A layout ended it with `%n`, which the rules have to see and the transport writes. */
  readonly hadNewline: boolean;
}

const NOTHING: readonly HiddenText[] = [];

export const asWritten = (text: unknown, entry?: Info): Line => ({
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
  readonly done: readonly Hidden[];
  readonly sought?: SpanFinder;
}

/** One search of a line by all the rules. It adds to what was found there before. */
export function search(line: Line, entry: Info, { engine, call }: Pass, { done, sought }: Known): Line {
  const whole = line.hadNewline ? `${line.text}\n` : printed(line.text);
  const found = [...line.found];
  const scope = {
    paths: engine.policy.paths,
    isEntry: true,
    written: Written.of(done),
    sought,
    onEdits: notingIn(found),
  };
  const masked = engine.text(whole, call, scope, () => `${levelOf(entry)}: `);
  if (masked === whole) return line;
  return { text: line.hadNewline ? withoutFinalNewline(masked) : masked, found, hadNewline: line.hadNewline };
}

/** Whether a regex that can match JSON's own syntax finds anything new. */
function readsMoreInLine(json: string, isUnsuspected: boolean, { engine, call, done }: Pass): boolean {
  const { lineRules, readsEveryLine } = engine.policy;
  if (!lineRules.length) return false;
  try {
    // An escape can be matched itself, or be a colour code that hides a match.
    if (json.includes('\\')) return true;
    if (isUnsuspected && !readsEveryLine) return false;
    return lineRules.some((rules) => {
      const spans = rules.find(json, call);
      return spans !== undefined && (!done.length || new Written(done).without(json, spans).length > 0);
    });
  } catch {
    return true;
  }
}

/** Our own JSON of the masked copy. */
export function ownLine({ entry, isPlainData, isUnsuspected }: Fields, pass: Pass): Line {
  const json = pass.engine.quickJson?.write(entry) ?? writeJson(entry, pass.call);
  const line = asWritten(json);
  return isPlainData && !readsMoreInLine(json, isUnsuspected, pass) ? line : search(line, entry, pass, pass);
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

/** A line that a finalizer rendered from the original entry. `done` is what earlier passes wrote. */
export function earlierLine(
  line: Line,
  info: Info,
  fields: Fields,
  pass: Pass,
  done: readonly Hidden[],
): Line {
  const { entry, hidden } = fields;
  if (!hidden.length) return search(line, entry, pass, { done });
  if (!isJsonOf(info, line.text))
    return search(line, entry, pass, { done, sought: soughtInLine(hidden, entry, pass) });
  // It is the line of json(), so it can be written anew with no guess. Regexes get the first try, for Logback's bytes.
  if (pass.engine.policy.hasRegexes && !hidden.some(isByMark)) {
    const searched = search(line, entry, pass, { done });
    if (!new PrintedValues(hidden).find(searched.text as string).length) return searched;
  }
  const anew = ownLine(fields, pass);
  const named = hidden.filter(
    (one) =>
      !isText(one) && one.rule.kind !== 'only' && isDistinctive(printed(one.value)) && !isObject(one.value),
  );
  if (!named.length) return anew;
  return search(anew, entry, pass, { done: pass.done, sought: soughtInLine(named, entry, pass) });
}

/** Tells a later `mask()` whether the line had a final newline. */
export function noteEnd(entry: Info, { text, hadNewline }: Line): void {
  if (hadNewline || entry[DROPPED_NEWLINE] !== undefined)
    entry[DROPPED_NEWLINE] = hadNewline ? (text as string).length : undefined;
}

/** For a line that no guard has to watch. */
export function withLine(info: Info, line: Line): Info {
  noteEnd(info, line);
  info[MESSAGE] = line.text;
  return info;
}
