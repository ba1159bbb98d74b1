// A line that was rendered from the original entry still holds the values that the walk hid in the fields.
import { repeatsInLine } from '../../repeats';
import { Exemptions } from '../../text/exemptions';
import type { SpanFinder } from '../../text/finders';
import { ExemptValue, type Hidden } from '../../text/hidden';
import { type Info, levelOf } from '../info';
import type { Job } from '../job';

/** Finds those values in the line. */
export function repeatsOfFields(hidden: readonly Hidden[], entry: Info, job: Job): SpanFinder | undefined {
  if (!hidden.length) return undefined;
  const exemptions = new Exemptions();
  for (const record of job.ledger.recordsSince(0)) if (record instanceof ExemptValue) exemptions.add(record);
  const isExempt = (key: string, text: string): boolean => exemptions.has(key, text);
  return repeatsInLine(hidden, { fields: entry, level: levelOf(entry), isExempt });
}
