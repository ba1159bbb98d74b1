// Step 3: what was hidden in only one of the line and the fields is hidden in the other too.
// This goes by equal text, so it is a guess. It never touches a key, the level or the timestamp.
import { SPLAT } from 'triple-beam';
import { repeatsInData, repeatsInLine } from '../repeats';
import { type Bag, isObject } from '../support/objects';
import { type SpanFinder, bothFinders } from '../text/find';
import type { Hidden, HiddenText } from '../text/hidden';
import type { Span } from '../text/span';
import { editsWithin } from '../text/writer';
import { TOKEN } from './fields/arguments';
import { type Info, entryOptions, levelOf } from './info';
import type { Job } from './job';

/** A `replace` rule runs on the line too, and would rewrite its own output. */
function leftByReplaceRules(
  line: string,
  spans: Span[] | undefined,
  { engine, call }: Job,
): Span[] | undefined {
  return engine.policy.replacements.reduce((kept, { replacement }) => {
    const matches = (kept && replacement.find(line, call)) ?? [];
    return kept?.filter(
      ({ rule, start, end }) => rule !== replacement.rule || !editsWithin(matches, start, end).length,
    );
  }, spans);
}

/** Finds, in a line that was rendered from the original entry, the values that the walk hid. */
export function repeatsOfFields(hidden: readonly Hidden[], entry: Info, job: Job): SpanFinder | undefined {
  if (!hidden.length) return undefined;
  const repeats = repeatsInLine(hidden, { fields: entry, level: levelOf(entry) });
  return { find: (line) => leftByReplaceRules(line, repeats.find(line), job) };
}

const FIELDS = entryOptions('timestamp');

/** Makes our own copy of an entry hold what another does. Getters and methods still work on the first. */
function update(entry: Info, masked: Bag): void {
  for (const key of Object.keys(entry)) if (!Object.hasOwn(masked, key)) delete entry[key];
  for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(masked))) {
    const isMethod = typeof property.value === 'function' && key !== 'toJSON';
    if ('value' in property && !isMethod) Object.defineProperty(entry, key, property);
  }
}

/** The `%s` in `password=%s` is no value, and must stay in the template for a later splat(). */
function withoutTokens({ key, text, edits }: HiddenText): HiddenText {
  const isToken = (value: string): boolean => value === TOKEN.exec(value)?.[0];
  return { key, text, edits: edits.filter(({ start, end }) => !isToken(text.slice(start, end))) };
}

/**
 * Hides in the fields what a search found in the line, unless it is among the values that the walk had `seen`.
 * With none seen the line came later, and the rules run too, since a format in between may have added fields.
 */
export function hideInFields(
  entry: Info,
  found: readonly HiddenText[],
  job: Job,
  seen?: readonly Hidden[],
): void {
  const { engine, call, ledger } = job;
  const byText = repeatsInData({ inRendering: found.map(withoutTokens), except: seen }, entry);
  if (seen && !byText) return;
  // A short stretch is found by its text only as a word, and a pattern may have matched it after an escape.
  const byPattern = engine.policy.text.inJsonSpelling(call);
  const repeats = byText && ((key: string) => bothFinders(byText(key), byPattern)!);
  const walk = engine.walk(call, {
    audience: 'logs',
    ledger,
    outputs: ledger.outputs(),
    repeats,
  });
  const masked = walk.root(entry, engine.policy.paths, FIELDS);
  if (masked !== entry && isObject(masked)) update(entry, masked);
  const args = entry[SPLAT];
  // The list itself stays, since later jobs find their history by it.
  if (Array.isArray(args)) args.forEach((argument, index) => (args[index] = walk.root(argument, undefined)));
}
