// What chai's `hide` and `keep` need to know of a capture: what was logged, what each transport got, and what a mask hid.
import { format, inspect } from 'node:util';
import { SPLAT } from 'triple-beam';
import { guardingJobs } from '../formats/guard';
import type { Info } from '../formats/info';
import { type Job, historyOf } from '../formats/job';
import { Sent } from '../formats/logger/steps';
import { partsOfSecret } from '../repeats/parts';
import { stringify } from '../stringify/stringify';
import { isObject } from '../support/objects';
import { Colours } from '../text/colours';
import { escapersFor } from '../text/escapes';
import { type Hidden, isText } from '../text/hidden';
import { leftOf } from './leftovers';

interface Handed {
  readonly transport: string;
  readonly line: string;
  readonly fields: object;
}

/** One entry at one transport. */
interface Seen {
  /** Such as `transport 2 (console)`. */
  readonly label: string;
  readonly line: string;
  readonly fieldTexts: readonly string[];
  /** The same object for all the transports that took the entry. */
  readonly sent: Info;
  readonly jobs: readonly Job[];
  /** A mask has searched this very line. */
  readonly isSearched: boolean;
}

/** The outcome of a check, and what to say if it is not the expected one. */
export interface Verdict {
  readonly holds: boolean;
  readonly details: string;
}

const MOST_SHOWN = 5;
const INSPECT_ALL = { depth: 10, maxArrayLength: null, maxStringLength: null, breakLength: Infinity };

/** The data as a transport could write it: its single values, its JSON and its inspection. */
function textsOf(data: unknown): string[] {
  const texts = partsOfSecret(data).map(({ text }) => text);
  for (const write of [
    () => stringify(data, { maxLength: 2 ** 24, withhold: () => '' }),
    () => inspect(data, INSPECT_ALL),
  ]) {
    try {
      texts.push(write());
    } catch {
      // No transport could write it that way either.
    }
  }
  return texts;
}

/** Whether the text holds `sought`, as it is or escaped, in colours or not. */
function shows(text: string, sought: string): boolean {
  const plain = Colours.of(text, true)?.plain ?? text;
  return [sought, ...escapersFor(sought).map((escape) => escape(sought))].some((form) =>
    plain.includes(form),
  );
}

const isInFields = ({ fieldTexts }: Seen, sought: string): boolean =>
  fieldTexts.some((text) => shows(text, sought));
const isShown = (seen: Seen, sought: string): boolean => shows(seen.line, sought) || isInFields(seen, sought);
const hiddenBy = ({ jobs }: Seen): Hidden[] => jobs.flatMap(({ ledger }) => ledger.secrets());

function cureFor({ line, jobs, isSearched }: Seen, sought: string): string | undefined {
  if (jobs.some(({ engine }) => !engine.policy.enabled)) return 'The policy has "enabled": false here.';
  if (jobs.some(({ engine }) => engine.policy.scope === 'line') && !shows(line, sought))
    return 'The policy has "scope": "line", which leaves the fields as they are.';
  if (!jobs.length)
    return 'No mask has run on this entry. maskLogger(logger, policy) masks all that a logger writes.';
  const wouldHide = ({ engine }: Job): boolean =>
    !shows(
      engine.text(
        line,
        engine.startCall(() => {}),
      ),
      sought,
    );
  return !isSearched && shows(line, sought) && jobs.some(wouldHide)
    ? 'The policy would hide it, but this line is written after the mask, as by a format of the transport. Use maskLogger(logger, policy).'
    : undefined;
}

function listOf(items: readonly string[]): string {
  const more = items.length > MOST_SHOWN ? [`and ${items.length - MOST_SHOWN} more`] : [];
  return [...items.slice(0, MOST_SHOWN), ...more].map((item) => `\n  ${item}`).join('');
}

const lineAt = ({ label, line }: Seen): string => `${label}: ${line}`;

const evidenceOf = new WeakMap<object, Evidence>();

export class Evidence {
  private readonly logged: string[] = [];
  private readonly seen: Seen[] = [];

  static of(subject: unknown): Evidence | undefined {
    return isObject(subject) ? evidenceOf.get(subject) : undefined;
  }

  attachTo<T extends object>(logs: T): T {
    evidenceOf.set(logs, this);
    return logs;
  }

  addLogged(info: unknown): void {
    for (const text of textsOf(info)) this.logged.push(text);
    const args = isObject(info) && info[SPLAT];
    if (!Array.isArray(args)) return;
    for (const text of textsOf(args)) this.logged.push(text);
    try {
      this.logged.push(format((info as Info).message, ...args));
    } catch {
      // splat() cannot fill in these arguments either.
    }
  }

  addDelivered(
    { sent, info }: { sent: Info; info: Info },
    { transport, line, fields }: Handed,
    index: number,
  ): void {
    const ofLogger = Sent.jobOf(sent);
    const jobs = [
      ofLogger ?? [],
      ...[sent, info].flatMap((one) => [guardingJobs(one) ?? [], historyOf(one)]),
    ].flat();
    this.seen.push({
      label: index < 0 ? transport : `transport ${index + 1} (${transport})`,
      line,
      fieldTexts: textsOf(fields),
      sent,
      jobs: [...new Set(jobs)],
      isSearched: ofLogger !== undefined || guardingJobs(info) !== undefined,
    });
  }

  /** Otherwise a typo in the text would pass for hiding it. A format may have added the text, and a mask hidden it. */
  private refuseUntested(sought: string): void {
    if (!this.seen.length) throw new Error('no transport got an entry, so nothing is tested');
    const wasHidden = (one: Hidden): boolean =>
      (isText(one) ? [one.text] : textsOf(one.value)).some((text) => shows(text, sought));
    const wasLogged =
      this.logged.some((text) => shows(text, sought)) ||
      this.seen.some((seen) => isShown(seen, sought) || hiddenBy(seen).some(wasHidden));
    if (!sought || !wasLogged)
      throw new Error(`"${sought}" was never logged at a level that is on, so nothing is tested`);
  }

  hides(sought: string): Verdict {
    this.refuseUntested(sought);
    const leaks = this.seen.flatMap((seen) => {
      const left = hiddenBy(seen).flatMap((one) => (isText(one) ? leftOf(sought, one.text, one.edits) : []));
      const part = [sought, ...left].find((text) => isShown(seen, text));
      if (part === undefined) return [];
      const what = part === sought ? 'it' : `its part "${part}"`;
      const where = shows(seen.line, part) ? 'in the line' : 'in the fields of the line';
      return { text: `${seen.label} got ${what} ${where}: ${seen.line}`, cure: cureFor(seen, sought) };
    });
    const cures = [...new Set(leaks.flatMap(({ cure }) => cure ?? []))].map((cure) => `\n${cure}`).join('');
    const details = listOf(leaks.length ? leaks.map(({ text }) => text) : this.seen.map(lineAt)) + cures;
    return { holds: !leaks.length, details };
  }

  /** Some entry has to show the text, at each transport that took that entry. */
  keeps(sought: string): Verdict {
    this.refuseUntested(sought);
    const showing = new Set(this.seen.filter((seen) => isShown(seen, sought)).map(({ sent }) => sent));
    const lacking = this.seen.filter((seen) => showing.has(seen.sent) && !isShown(seen, sought));
    return {
      holds: showing.size > 0 && !lacking.length,
      details: listOf((lacking.length ? lacking : this.seen).map(lineAt)),
    };
  }
}
