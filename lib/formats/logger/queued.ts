// A busy logger queues its entries before any format runs. By then a secret may be unregistered, the policy replaced or an
// object changed. So the fields are masked when the entry is written, and winston queues the masked copy.
import { LEVEL } from 'triple-beam';
import type { LayoutFormat } from '../../config/policy';
import type { Engines } from '../../masker/engine';
import type { FieldsBefore } from '../fields/added-fields';
import type { Info } from '../info';
import { type Job, addToHistory, startJob } from '../job';
import { fieldsBefore, formatWriter } from '../lines/format';
import type { Draft } from '../lines/writer';
import { draftOf, finishDraft, withheldCall } from '../log-call';
import { Stamp } from '../stamp';
import { engineOf, sending, withRulesOfNewLevel } from './steps';

/** A log call after step 1. */
interface Waiting {
  readonly engines: Engines;
  readonly job: Job;
  readonly draft: Draft;
  /** The fields before a subclass or the format could add any. */
  readonly before: FieldsBefore | undefined;
}

/** The masked copy of an entry, on its way to the logger's format. */
export class Queued extends Stamp {
  #waiting: Waiting | undefined;

  static mark(entry: Info, waiting: Waiting): Info {
    (#waiting in entry ? entry : new Queued(entry)).#waiting = waiting;
    return entry;
  }

  static take(entry: Info): Waiting | undefined {
    if (!(#waiting in entry)) return undefined;
    const waiting = entry.#waiting;
    entry.#waiting = undefined;
    return waiting;
  }
}

/** Gives the entry that winston gets in the place of `info`. */
export function maskAtCall(info: Info, engines: Engines): Info {
  const engine = engineOf(engines, info);
  if (!engine.policy.enabled) return info;
  const job = startJob(engine, info);
  try {
    const draft = draftOf(info, job, true);
    const { entry } = draft.fields;
    // A subclass may go on with a copy, which is then masked as by a second `mask()`.
    addToHistory(job, draft.info, entry);
    engine.listener?.soon(job.ledger);
    return Queued.mark(entry, { engines, job, draft, before: fieldsBefore(entry, job) });
  } catch (thrown) {
    return withheldCall(thrown, info[LEVEL], job);
  }
}

/** Runs the logger's format on the queued `entry`. */
export function formatQueued(format: LayoutFormat, entry: Info, waiting: Waiting): Info | false {
  const { engines, job, draft } = waiting;
  const level = entry[LEVEL];
  const writer = formatWriter(format, { before: waiting.before, keepsLine: true });
  // A subclass may have put a copy in the entry's place.
  const current = entry === draft.fields.entry ? draft : { ...draft, fields: { ...draft.fields, entry } };
  const sent = sending(job, level, () => finishDraft(current, job, writer));
  return withRulesOfNewLevel(sent, level, job.engine, engines);
}
