// Step 3 of a log call: what was hidden in only one of the line and the fields is hidden in the other too.
// This goes by equal text, so it is a guess. It never touches a key, the level or the timestamp.
import { SPLAT } from 'triple-beam';
import { repeatsInData, repeatsInLine } from '../repeats';
import { isObject } from '../support/objects';
import { Exemptions } from '../text/exemptions';
import { type FinderByKey, type SpanFinder, bothFinders } from '../text/find';
import { ExemptValue, type Hidden, type HiddenText } from '../text/hidden';
import type { Span } from '../text/span';
import { editsWithin } from '../text/writer';
import { TOKEN } from './fields/arguments';
import type { MaskedFields } from './fields/mask-fields';
import { type Info, entryOptions, levelOf, update } from './info';
import type { Job } from './job';

/** Leaves out the repeats that a `replace` rule will match in the line by itself. Otherwise `12` would become `<<12>>`. */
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
  const exemptions = new Exemptions();
  for (const record of job.ledger.recordsSince(0)) if (record instanceof ExemptValue) exemptions.add(record);
  const isExempt = (key: string, text: string): boolean => exemptions.has(key, text);
  const repeats = repeatsInLine(hidden, { fields: entry, level: levelOf(entry), isExempt });
  return { find: (line) => leftByReplaceRules(line, repeats.find(line), job) };
}

const FIELDS = entryOptions('timestamp');

/** The `%s` in `password=%s` is no value, and must stay in the template for a later splat(). */
function withoutTokens({ key, text, edits }: HiddenText): HiddenText {
  const isToken = (value: string): boolean => value === TOKEN.exec(value)?.[0];
  return { key, text, edits: edits.filter(({ start, end }) => !isToken(text.slice(start, end))) };
}

/** Walks the entry once more, by all the rules and by the texts that were found in the line. */
function walkAgain(entry: Info, { engine, call, ledger }: Job, byText: FinderByKey | undefined): void {
  // JSON writes a newline as `\n`, so `n(\d+)` matches a newline and 12 only in the line. The 12 is too short to be
  // found by its text, so the patterns also run on each value as JSON spells it.
  const byPattern = engine.policy.text.inJsonSpelling(call);
  const repeats = byText && ((key: string) => bothFinders(byText(key), byPattern)!);
  const walk = engine.walk(call, { audience: 'logs', ledger, outputs: ledger.outputs(), repeats });
  const masked = walk.root(entry, engine.policy.paths, FIELDS);
  if (masked !== entry && isObject(masked)) update(entry, masked);
  const args = entry[SPLAT];
  // The list itself stays, since it carries the entry's history (job.ts).
  if (Array.isArray(args)) args.forEach((argument, index) => (args[index] = walk.root(argument, undefined)));
}

/** For a line that was rendered from the original entry. Most of what was found there, the walk has found too. */
export function hideNewFinds(
  entry: Info,
  found: readonly HiddenText[],
  job: Job,
  fields: MaskedFields,
): void {
  const repeats = repeatsInData({ inRendering: found.map(withoutTokens), except: fields.secrets }, entry);
  if (repeats) walkAgain(entry, job, repeats);
}

/** For a line that was rendered from the masked fields. Any find in it may come from a field that was added since. */
export function maskFieldsAgain(entry: Info, found: readonly HiddenText[], job: Job): void {
  walkAgain(entry, job, repeatsInData({ inRendering: found.map(withoutTokens) }, entry));
}
