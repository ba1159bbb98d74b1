// Calls `onMask`, so that a handler which throws or logs does no harm.
import { warnOnce } from '../support/warn';
import type { MaskEvent } from '../text/events';
import { Ledger } from '../text/ledger';

/** What a handler logs is masked but raises no events, which could call the handler for ever. */
let isHandling = false;

/** What was thrown is not quoted, since it may hold anything. */
const warn = (): void => warnOnce('onMask', 'winston-mask: an onMask handler threw');

export class Listener {
  /** `maskKey` masks a step of a path, since a key may itself be a secret. */
  constructor(
    private readonly handler: (event: MaskEvent) => unknown,
    private readonly maskKey: (key: string) => string,
  ) {}

  now(ledger: Ledger): void {
    const events = ledger.takeEvents();
    if (!isHandling) this.deliver(events);
  }

  /**
   * Announces the new events once the log call is over. Inside the call, winston would queue what the handler logs,
   * and that entry could not be told from the application's next one.
   */
  soon(ledger: Ledger): void {
    const events = ledger.takeEvents();
    if (events.length && !isHandling) queueMicrotask(() => this.deliver(events));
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
