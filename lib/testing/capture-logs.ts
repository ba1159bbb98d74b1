import { setImmediate } from 'node:timers';
import { MESSAGE } from 'triple-beam';
import { ConfigError } from '../errors';
import { printed } from '../formats/lines/line';
import { rootOf } from '../formats/logger/streams';
import { type Delivery, Diversion } from './diversion';
import { Evidence } from './evidence';

/** What one transport would have been handed for one entry. */
export interface CapturedEntry {
  /** The transport's name or class. */
  readonly transport: string;
  /** The final line, after the transport's own format. */
  readonly line: string;
  readonly fields: Record<string, unknown>;
}

export interface CapturedLogs {
  /** One for each entry and each transport that takes it, in the order of logging. */
  readonly entries: readonly CapturedEntry[];
  /** The line of each of the `entries`. */
  readonly lines: string[];
}

/** Taken now, so that fake timers that a test installs later do not stop the waiting. */
const [immediate, { hrtime }] = [setImmediate, process];
const turn = (): Promise<void> => new Promise((resolve) => immediate(resolve));
const MOST_WAITING_SECONDS = 5;

async function untilIdle(diversion: Diversion): Promise<void> {
  for (const start = hrtime(); !diversion.flush(); await turn()) {
    if (hrtime(start)[0] >= MOST_WAITING_SECONDS)
      throw new Error(
        'captureLogs() has entries that reach no transport: the logger is corked, or a `_write` never calls back',
      );
  }
}

function nameOf(transport: object): string {
  const { name, constructor } = transport as { name?: unknown; constructor?: { name: string } };
  return typeof name === 'string' && name ? name : constructor?.name || 'transport';
}

const entryOf = ({ transport, info }: Delivery): CapturedEntry => ({
  transport: nameOf(transport),
  line: printed(info[MESSAGE]),
  // The message and the stack of an Error are not enumerable.
  fields: Object.fromEntries(
    [...new Set([...Object.keys(info), ...['message', 'stack'].filter((key) => key in info)])].map((key) => [
      key,
      info[key],
    ]),
  ),
});

/**
 * Runs a function, and gives what each of the logger's transports would have been handed meanwhile. Nothing is
 * sent. It takes any winston logger, a child of one or the `winston` module.
 *
 * @example
 * import { createLogger, transports } from 'winston';
 * import { maskLogger } from 'winston-mask';
 * import { captureLogs } from 'winston-mask/testing';
 *
 * const logger = maskLogger(createLogger({ transports: [new transports.Console()] }));
 * captureLogs(logger, () => logger.info('token=abc')).then(({ lines }) => console.log(lines[0]));
 * // => {"level":"info","message":"token=****"}
 */
export async function captureLogs(logger: object, run: () => unknown): Promise<CapturedLogs> {
  const root = rootOf(logger);
  if (!root || typeof run !== 'function') {
    throw new ConfigError('captureLogs() takes a winston logger and a function', {
      fix: 'write captureLogs(logger, () => …); if a framework wraps the logger, pass the one inside',
    });
  }
  const entries: CapturedEntry[] = [];
  const evidence = new Evidence();
  const diversion = new Diversion(root, {
    onWrite: (info) => evidence.addLogged(info),
    onDelivery(delivery) {
      entries.push(entryOf(delivery));
      evidence.addDelivered(delivery, entries.at(-1)!, root.transports.indexOf(delivery.transport));
    },
  });
  try {
    // What was logged before is sent as usual.
    if (!diversion.flush()) await untilIdle(diversion);
    diversion.isCapturing = true;
    try {
      await run();
    } finally {
      // A transport may finish its `_write` at once, and call its `log` in the next turn.
      await untilIdle(diversion).then(turn);
    }
  } finally {
    diversion.end();
  }
  return evidence.attachTo({ entries, lines: entries.map(({ line }) => line) });
}
