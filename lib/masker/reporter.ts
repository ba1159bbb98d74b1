// Calls `onError`, or warns, so that a handler which throws or logs does no harm.
import type { MaskError } from '../errors';

export type Report = (error: MaskError) => void;

/** What a handler logs may fail in the same way. That is not reported, or the handler would be called for ever. */
let isHandling = false;

const ignore: Report = () => {};

/** How many failures of a format reach the handler at once, in one run of synchronous code. */
const REPORTED_AT_ONCE = 4;

export class Reporter {
  private readonly warned = new Set<string>();
  private countInRun = 0;
  /** The failures that wait for the end of this run, with their number. */
  private readonly waiting = new Map<string, { readonly error: MaskError; count: number }>();

  constructor(private readonly handler: Report | undefined) {}

  /** For a call that starts now. It stays silent if a handler starts it, however long winston queues its entry. */
  forCall(): Report {
    return isHandling ? ignore : this.now;
  }

  /**
   * For a format, which gets an entry only when winston takes it from the queue, and so cannot tell the handler's entry
   * from the application's next one. After a few failures, the rest wait until the log calls are over. What the handler
   * logs then is not queued.
   */
  forFormat(): Report {
    return isHandling ? ignore : this.nowOrSoon;
  }

  private readonly now: Report = (error) => {
    if (isHandling) return;
    isHandling = true;
    try {
      if (this.handler) return this.handler(error);
    } catch {
      // The handler threw, so the warning below reports the error.
    } finally {
      isHandling = false;
    }
    if (!this.warned.has(error.message))
      process.emitWarning(error.message, { type: 'MaskWarning', code: error.code });
    this.warned.add(error.message);
  };

  private readonly nowOrSoon: Report = (error) => {
    if (!this.handler || isHandling) return this.now(error);
    if (this.countInRun++ === 0) queueMicrotask(() => this.endRun());
    if (this.countInRun <= REPORTED_AT_ONCE) return this.now(error);
    const same = this.waiting.get(error.message);
    if (same) same.count++;
    else this.waiting.set(error.message, { error, count: 1 });
  };

  private endRun(): void {
    const waiting = [...this.waiting.values()];
    this.waiting.clear();
    this.countInRun = 0;
    for (const { error, count } of waiting) for (let done = 0; done < count; done++) this.now(error);
  }
}
