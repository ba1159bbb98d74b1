// Step 3 of a log call: what only the search of the line found is hidden in the fields too. With the layout
// `user=${user}`, the pattern `user=(\w+)` matches in no field, and a transport that sends the fields would show the user.
// This goes by equal text, so it is a guess. It never touches a key, the level or the timestamp.
import { SPLAT } from 'triple-beam';
import { SMALL } from '../support/reach';
import { repeatsInData } from '../repeats';
import { isObject } from '../support/objects';
import { type FinderByKey, bothFinders } from '../text/finders';
import type { HiddenText } from '../text/hidden';
import { besideEscapes, withoutMatchesInStrings } from '../text/json/string-matches';
import { TOKEN } from './fields/arguments';
import type { MaskedFields } from './fields/mask-fields';
import { type Info, entryOptions, update } from './info';
import type { Job } from './job';

const FIELDS = entryOptions('timestamp');

/** The `%s` in `password=%s` is no value, and must stay in the template for a later splat(). */
function withoutTokens({ key, text, edits }: HiddenText): HiddenText {
  const isToken = (value: string): boolean => value === TOKEN.exec(value)?.[0];
  return { key, text, edits: edits.filter(({ start, end }) => !isToken(text.slice(start, end))) };
}

/**
 * The finds of the line that count for the fields. A JSON line has two more kinds, which would spoil a value: there
 * `Auth: (.+)` runs over the `\n` of `Auth: abc⏎Host: h`, and a pattern may match again in what it has starred.
 */
function findsForFields(found: readonly HiddenText[], { engine, call, ledger }: Job): HiddenText[] {
  const outputs = ledger.outputs();
  const isRead = (value: string): boolean => outputs?.isReadValue(value) === true;
  return found.map((one) => withoutMatchesInStrings(withoutTokens(one), engine.policy.text, call, isRead));
}

/** Walks the entry once more, by all the rules and by the texts that were found in the line. */
function walkAgain(entry: Info, { engine, call, ledger }: Job, byText: FinderByKey | undefined): void {
  const byPattern = besideEscapes(engine.policy.text, call);
  const repeats = byText && ((key: string) => bothFinders(byText(key), byPattern)!);
  const walk = engine.walk(call, {
    audience: 'logs',
    ledger,
    outputs: ledger.outputs(),
    repeats,
    allowance: SMALL,
  });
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
  const repeats = repeatsInData({ inRendering: findsForFields(found, job), except: fields.secrets }, entry);
  if (repeats) walkAgain(entry, job, repeats);
}

/** For a line that was rendered from the masked fields. Any find in it may come from a field that was added since. */
export function maskFieldsAgain(entry: Info, found: readonly HiddenText[], job: Job): void {
  walkAgain(entry, job, repeatsInData({ inRendering: findsForFields(found, job) }, entry));
}
