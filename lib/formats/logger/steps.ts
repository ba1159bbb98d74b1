// A log call under maskLogger(). The logger's format runs as the `layout` of a mask would. Each transport's format then
// gets masked fields already, so only what it adds is masked, and its line is searched.
import { LEVEL, MESSAGE } from 'triple-beam';
import type { LayoutFormat } from '../../config/policy';
import type { Engine, Engines } from '../../masker/engine';
import type { Info } from '../info';
import { type Job, addToHistory, startJob } from '../job';
import { finalizerWriter } from '../lines/finalizer';
import { fieldsBefore, formatWriter, render, renderMasked } from '../lines/format';
import { unsearched, withLine } from '../lines/line';
import type { LineWriter, Rendered } from '../lines/writer';
import { finishLine, maskEntry, withheldCall } from '../log-call';
import { maskFieldsAgain } from '../reconcile';
import { Stamp } from '../stamp';

/** An entry on its way from a masked logger to the transports. A transport may also serve a logger with no mask. */
export class Sent extends Stamp {
  #job: Job | undefined;

  static jobOf(entry: Info | false): Job | undefined {
    return entry && #job in entry ? entry.#job : undefined;
  }

  static mark(entry: Info, job: Job): Info {
    (#job in entry ? entry : new Sent(entry)).#job = job;
    return entry;
  }
}

export const engineOf = ({ base, byLevel }: Engines, entry: Info): Engine =>
  (byLevel.size && byLevel.get(entry[LEVEL] as string)) || base;

/** If no format wrote a line, the entry has none, as it would without a mask. */
const entryOf = ({ entry, line }: Rendered): Info =>
  line.text === undefined ? entry : withLine(entry, line);

/** Runs the `steps` of a job, and gives the entry for the transports. */
export function sending(job: Job, level: unknown, steps: () => Rendered | false): Info | false {
  try {
    const rendered = steps();
    return rendered && Sent.mark(entryOf(rendered), job);
  } catch (thrown) {
    return Sent.mark(withheldCall(thrown, level, job), job);
  }
}

export function maskWith(writer: LineWriter, info: Info, engine: Engine): Info | false {
  const job = startJob(engine, info);
  return sending(job, info[LEVEL], () => {
    if (engine.policy.enabled) return maskEntry(info, job, writer);
    const entry = writer.writeUnmasked(info, job);
    return entry && { entry, line: unsearched(undefined) };
  });
}

/** Masks an entry that the logger's format has already seen. */
export const maskFormatted = (entry: Info, engine: Engine): Info | false =>
  maskWith(finalizerWriter, entry, engine);

/** A format may move an entry from its `level`, and from that level's `engine`, to one that has other rules. */
export function withRulesOfNewLevel(
  entry: Info | false,
  level: unknown,
  engine: Engine,
  engines: Engines,
): Info | false {
  const isMoved = entry && entry[LEVEL] !== level && engineOf(engines, entry) !== engine;
  return isMoved ? maskFormatted(entry, engineOf(engines, entry)) : entry;
}

/** Masks an entry that was not masked at the call, and runs the logger's format on it. */
export function formatOnLogger(format: LayoutFormat, info: Info, engines: Engines): Info | false {
  const [level, engine] = [info[LEVEL], engineOf(engines, info)];
  return withRulesOfNewLevel(maskWith(formatWriter(format), info, engine), level, engine, engines);
}

/** Runs a transport's format on its `copy` of the entry that was `sent`. All transports share the job's ledger. */
export function formatOnTransport(format: LayoutFormat, copy: Info, sent: Info, first: Job): Info | false {
  const { engine, ledger } = first;
  const job: Job = { engine, ledger, call: engine.startCall(first.call.report), earlierOutputs: undefined };
  try {
    if (!engine.policy.enabled) return render(format, copy, job);
    const start = ledger.checkpoint();
    const rendered = renderMasked(format, copy, job, {
      before: fieldsBefore(copy, job),
      searchedLine: sent[MESSAGE],
    });
    // What the format added inside the entry is now masked in the one that was sent, too.
    if (ledger.hasRecords(start) && engine.policy.scope === 'all') addToHistory(first, sent, sent);
    if (!rendered) return false;
    const { entry, line } = rendered;
    if (line.found.length && engine.policy.scope === 'all') maskFieldsAgain(entry, line.found, job);
    finishLine(rendered, sent, job);
    return entryOf(rendered);
  } catch (thrown) {
    return withheldCall(thrown, sent[LEVEL], job);
  }
}
