// winston runs the logger's format even for a `debug` call that no transport takes. Such an entry is not masked, and
// none of it is sent on: the transports get only its level, and a way to have it masked if they take it after all.
import { LEVEL, SPLAT } from 'triple-beam';
import type { LayoutFormat } from '../../config/policy';
import type { Engine, Engines } from '../../masker/engine';
import { isPlain } from '../../support/objects';
import { type Info, copyOf } from '../info';
import { formatWriter } from '../lines/format';
import type { LineWriter } from '../lines/writer';
import { engineOf, formatOnLogger, maskFormatted, maskWith } from './steps';
import type { Logger, Transport } from './streams';

/** Transports that decide by winston's rule for levels. Any other stream may take any entry. */
export const goingByLevel = new WeakSet<object>();

/** winston pipes to such a wrapper for each of the `exceptionHandlers` and `rejectionHandlers`. */
const takesOnlyCrashes = (stream: object): boolean =>
  'transport' in stream &&
  !('_accept' in stream) &&
  ('handleExceptions' in stream || 'handleRejections' in stream);

function mayTake(stream: object, entry: Info): boolean {
  if (goingByLevel.has(stream)) return (stream as Transport)._accept({ chunk: entry });
  return !takesOnlyCrashes(stream) || Boolean(entry.exception || entry.rejection);
}

/** Whether a transport or a `data` listener may get the entry. One that is added later gets what the logger holds back. */
export function isWanted(logger: Logger, entry: Info): boolean {
  const { transports, _readableState: state } = logger;
  for (const stream of transports) if (mayTake(stream, entry)) return true;
  const holdsBack = !transports.length || !state.flowing || state.sync || state.length > 0;
  return holdsBack || logger.listenerCount('data') > transports.length;
}

/** Sent in the place of an entry that nothing wants. A busy transport decides later, when its level may have changed. */
export class Unmasked {
  [key: string | symbol]: unknown;
  #mask: () => Info | false;
  #masked: Info | false | undefined;

  constructor(level: unknown, mask: () => Info | false) {
    this[LEVEL] = level;
    this.#mask = mask;
  }

  masked(): Info | false {
    return (this.#masked ??= this.#mask());
  }
}

/** Formats change the entry that they get, and splat() takes arguments out of its list. */
function asLogged(info: Info): Info {
  const copy = isPlain(info) ? { ...info } : copyOf(info);
  if (Array.isArray(copy[SPLAT])) copy[SPLAT] = copy[SPLAT].slice();
  return copy;
}

/**
 * Masks an entry whose level the format has raised. The format saw raw values, and may have cut a secret. So if the entry
 * holds one, the format runs again, on masked values.
 */
function maskRaised(format: LayoutFormat, logged: Info, formatted: Info, engine: Engine): Info | false {
  const [again, asFormatted] = [formatWriter(format), formatWriter({ transform: () => formatted })];
  const write: LineWriter['write'] = (draft, job) =>
    (job.ledger.hasRecords() ? again : asFormatted).write(draft, job);
  const entry = engine.policy.enabled && maskWith({ ...again, write }, logged, engine);
  // A format that keeps state may drop the entry the second time, or leave its level.
  if (!entry) return maskFormatted(formatted, engine);
  return Object.assign(entry, { [LEVEL]: formatted[LEVEL] });
}

const whenWanted = (logger: Logger, entry: Info, mask: () => Info | false): Info | false =>
  isWanted(logger, entry) ? mask() : new Unmasked(entry[LEVEL], mask);

/** Runs the logger's format on an entry that nothing wants, since it may raise the level. */
export function formatUnwanted(logger: Logger, info: Info, engines: Engines): Info | false {
  const { format } = logger;
  let logged = info;
  let formatted: Info | false;
  try {
    logged = asLogged(info);
    formatted = format.transform(info as never, format.options as never) as Info | false;
  } catch {
    // It may have raised the level before it threw. The second run gives the line with a placeholder.
    const level = info[LEVEL];
    return whenWanted(logger, info, () =>
      formatOnLogger(format, Object.assign(logged, { [LEVEL]: level }), engines),
    );
  }
  if (!formatted) return false;
  return whenWanted(logger, formatted, () =>
    maskRaised(format, logged, formatted, engineOf(engines, formatted)),
  );
}
