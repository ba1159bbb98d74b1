// Diverts what a logger hands to its transports. They stay piped, since winston closes a transport that is removed.
import { AsyncLocalStorage } from 'node:async_hooks';
import { LEVEL } from 'triple-beam';
import type { Info } from '../formats/info';
import { type Done, type Logger, isTransport, rootOf } from '../formats/logger/streams';
import { type Bag, define, hasMethods, isObject } from '../support/objects';

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** An entry that has reached a transport. */
export interface Delivery {
  readonly transport: object;
  /** The entry as the logger gave it to all its transports. */
  readonly sent: Info;
  /** The entry after the transport's own format. */
  readonly info: Info;
}

export interface Observer {
  /** Gets each entry whose level is on, before any format or mask does. */
  onWrite(info: unknown): void;
  onDelivery(delivery: Delivery): void;
}

/** Tells a diverted entry from an earlier one that a busy transport is still sending. */
const diverted = new AsyncLocalStorage<{ readonly by: Diversion; readonly sent: Info }>();

export class Diversion {
  /** Until this is set, entries are passed on to the transports, however busy those are. */
  isCapturing = false;
  private isActive = true;
  private unfinished = 0;
  private readonly loggers: Logger[] = [];
  private readonly streams = new Set<object>();
  private readonly senders = new Set<object>();
  private readonly undos: (() => void)[] = [];
  /** A transport may also serve another logger, whose entries are sent as usual. */
  private emitting = 0;

  constructor(
    logger: Logger,
    private readonly observer: Observer,
  ) {
    this.wrap(logger, 'write', (write, [info]) => {
      const isOff = isObject(info) && !logger.isLevelEnabled(String(info[LEVEL] ?? info.level));
      if (this.isCapturing && !isOff) observer.onWrite(info);
      return write();
    });
    this.divertLogger(logger);
  }

  /** Moves the queued entries on, which under fake timers winston would not. Gives whether none is left on its way. */
  flush(): boolean {
    // A logger with no transport keeps its entries for the first one that it gets.
    const piped = this.loggers.filter(({ transports }) => transports.length);
    for (const logger of piped) while (logger.read() !== null);
    return !this.unfinished && piped.every(({ _writableState }) => !_writableState.length);
  }

  end(): void {
    this.isActive = false;
    for (const undo of this.undos.reverse()) undo();
  }

  /** Puts `around` in the place of a method. Its first argument calls the method as it was called. */
  private wrap(owner: object, name: string, around: (call: () => unknown, args: unknown[]) => unknown): void {
    const [before, method] = [Object.getOwnPropertyDescriptor(owner, name), (owner as Bag)[name] as Method];
    const isActive = (): boolean => this.isActive;
    function wrapper(this: unknown, ...args: unknown[]): unknown {
      const call = (): unknown => method.apply(this, args);
      return isActive() ? around(call, args) : call();
    }
    define(owner, name, wrapper, before?.enumerable ?? false);
    this.undos.push(() => {
      // A wrapper that has been wrapped in turn has to stay, and passes all calls on.
      if ((owner as Bag)[name] !== wrapper) return;
      if (before) Object.defineProperty(owner, name, before);
      else delete (owner as Bag)[name];
    });
  }

  private divertLogger(logger: Logger): void {
    this.loggers.push(logger);
    this.wrap(logger, 'emit', (emit, [event]) => {
      if (event !== 'data') return emit();
      // Here, so that a transport which is added during the capture is diverted too.
      for (const stream of logger.transports) this.divertStream(stream);
      this.emitting++;
      try {
        return emit();
      } finally {
        this.emitting--;
      }
    });
    // A busy transport has paused it.
    if (logger.transports.length) logger.resume();
  }

  private divertStream(stream: object): void {
    if (this.streams.has(stream)) return;
    this.streams.add(stream);
    const inner = rootOf(stream);
    if (inner) return this.divertLogger(inner);
    this.wrap(stream, 'write', (write, [sent]) => {
      if (!this.emitting) return write();
      if (!this.isCapturing) write();
      else if (isObject(sent)) this.deliver(stream, sent);
      return true;
    });
  }

  /** Runs the transport's `_write`, which applies its level and its format, and catches the entry at its `log`. */
  private deliver(stream: object, sent: Info): void {
    // winston wraps a transport of version 2, and each of the `exceptionHandlers`.
    const wrapped = (stream as Bag).transport;
    const isWrapper = hasMethods(wrapped, 'log') && ('_deprecated' in stream || !isTransport(stream));
    const transport = isWrapper ? wrapped : stream;
    if (!hasMethods(transport, 'log')) return this.observer.onDelivery({ transport, sent, info: sent });
    this.divertLog(transport);
    let isDone = false;
    const done: Done = () => {
      if (!isDone) this.unfinished--;
      isDone = true;
    };
    this.unfinished++;
    try {
      diverted.run({ by: this, sent }, () => (stream as { _write: Method })._write(sent, 'utf8', done));
    } catch (thrown) {
      done();
      throw thrown;
    }
  }

  private divertLog(transport: object): void {
    if (this.senders.has(transport)) return;
    this.senders.add(transport);
    this.wrap(transport, 'log', (log, args) => {
      const context = diverted.getStore();
      if (context?.by !== this) return log();
      // `log(info, done)`, or in version 2 `log(level, message, info, done)`.
      this.observer.onDelivery({ transport, sent: context.sent, info: args.findLast(isObject)! });
      return (args.findLast((one) => typeof one === 'function') as Done | undefined)?.();
    });
  }
}
