// Finds the user's rules that no fixture exercises.
import type { Policy } from '../config/policy';
import type { Layer } from '../config/resolve';
import { compilePolicy } from '../masker/compile';
import { Engine } from '../masker/engine';
import { type MaskedEntry, type MaskedLog, entryRecorder, rewriteFixture, ruleNamesIn } from './masked-log';
import { type OwnRule, ownRules } from './own-rules';

export type Unproven = Pick<OwnRule, 'name' | 'place' | 'regex'>;

const engineWith = (policy: Policy): Engine =>
  new Engine(compilePolicy([{ policy, label: '', path: [], document: undefined }]));

/** Whether the whole policy hides some of what one rule hides alone. */
const overlaps = (alone: MaskedEntry, whole: MaskedEntry): boolean =>
  alone.stages.some(({ edits }) =>
    edits.some(({ start, end }) =>
      whole.stages[0]?.edits.some(
        (edit) => edit.rule.mask.kind !== 'none' && edit.start < end && start < edit.end,
      ),
    ),
  );

/** A pattern also reads a table's records as they are written, which leaves no edit in any entry. */
function changesRecords(alone: Engine, { file, entries }: MaskedLog): boolean {
  const rewritten = (engine: Engine): string => rewriteFixture(engine, file, ({ text }) => text);
  return entries.some(({ entry }) => entry.kind === 'row') && rewritten(alone) !== rewritten(engineWith({}));
}

/**
 * The rule is tried alone, because the whole policy credits a value to one rule only: with the defaults,
 * `password=(\w+)` finds its value, and `field password` hides it.
 */
function isExercised(rule: OwnRule, { policy }: Engine, logs: readonly MaskedLog[]): boolean {
  if (rule.isActive && !policy.enabled) return false;
  const entries = logs.flatMap((log) => log.entries);
  // A `replace` rule may match only what an earlier rule wrote.
  if (rule.isActive && rule.alone.replace && ruleNamesIn(entries).has(rule.name)) return true;
  const alone = engineWith({ ...rule.alone, limits: policy.limits, layout: policy.layout && '%m%n' });
  const record = entryRecorder(alone);
  const isFoundIn = (whole: MaskedEntry): boolean =>
    rule.isActive ? overlaps(record(whole.entry), whole) : record(whole.entry).stages.length > 0;
  return entries.some(isFoundIn) || logs.some((log) => changesRecords(alone, log));
}

export const unprovenRules = (
  layers: readonly Layer[],
  engine: Engine,
  logs: readonly MaskedLog[],
): Unproven[] =>
  ownRules(layers)
    .filter((rule) => !isExercised(rule, engine, logs))
    .map(({ name, place, regex }) => ({ name, place, regex }));

/** The names, and then a line for each rule whose name does not tell its regex, file or section. */
export function showUnproven(rules: readonly Unproven[], isOneFixture: boolean): string {
  const details = rules.flatMap(({ name, place, regex }) => {
    const where = place === name || /^\w+\[\d+\]$/.test(place) ? '' : ` at ${place}`;
    return regex || where ? [`  ${name}${where}${regex ? `: ${regex}` : ''}`] : [];
  });
  const lead = isOneFixture ? 'This fixture does not exercise' : 'No fixture exercises';
  return [`${lead}: ${rules.map(({ name }) => name).join(', ')}`, ...details].join('\n');
}

export const SWITCHED_OFF = 'the policy has "enabled": false here, so the fixtures prove nothing';
