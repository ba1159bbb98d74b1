// Calls `onMask`, so that a handler which throws or logs does no harm.
import { warnOnce } from '../support/warn';
import { type MaskEvent, eventsOf } from '../text/events';
import type { Hidden } from '../text/hidden';

/** What a handler logs is masked as ever, but not announced: that could go on for ever. */
let isHandling = false;

/** What was thrown is not quoted, since it may hold anything. */
const warn = (): void => warnOnce('onMask', 'winston-mask: an onMask handler threw');

export class Listener {
  /** `maskKey` masks a step of a path, since a key may itself be a secret. */
  constructor(
    private readonly handler: (event: MaskEvent) => unknown,
    private readonly maskKey: (key: string) => string,
  ) {}

  now(hidden: readonly Hidden[]): void {
    if (!isHandling) this.deliver(eventsOf(hidden));
  }

  /**
   * Announces the items from a place on, once the log call is over. Inside it, winston would queue what the handler
   * logs, and that entry could not be told from the application's next one.
   */
  soon(hidden: readonly Hidden[], start: number): void {
    const events = isHandling || hidden.length === start ? [] : eventsOf(hidden, start);
    if (events.length) queueMicrotask(() => this.deliver(events));
  }

  private deliver(events: readonly MaskEvent[]): void {
    isHandling = true;
    for (const event of events) {
      try {
        const path = event.path.map((step) => (typeof step === 'string' ? this.maskKey(step) : step));
        const result = this.handler({ ...event, path });
        if (result instanceof Promise) result.catch(warn);
      } catch {
        warn();
      }
    }
    isHandling = false;
  }
}
