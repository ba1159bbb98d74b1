// Ends a run in which one rule keeps running out of time: at 250 ms a line, a large log would take days.

export class TooSlowError extends Error {}

/** A few bad lines in a large log, or in a day of `tail -f`, are only withheld. */
const LEAST_COUNT = 20;
const LEAST_WASTED_MS = 3000;
const LEAST_SHARE_OF_RUN = 0.5;

export class Timeouts {
  private readonly start = performance.now();
  private readonly counts = new Map<string, number>();

  /** Counts an entry on which the rule ran out of time, and throws if that is what the run mostly does. */
  add(rule: string, timeoutMs: number): void {
    const count = (this.counts.get(rule) ?? 0) + 1;
    this.counts.set(rule, count);
    const bearableMs = Math.max(LEAST_WASTED_MS, LEAST_SHARE_OF_RUN * (performance.now() - this.start));
    if (count >= LEAST_COUNT && count * timeoutMs >= bearableMs)
      throw new TooSlowError(
        `the rule ${rule} ran out of time on ${count} entries; mend its regex, with the help of winston-mask check`,
      );
  }
}
