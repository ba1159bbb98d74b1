// Measures the time in which this thread ran. A CPU quota, a debugger or a paused VM stops the thread, but not the clock.

/** Reading the CPU time is a system call, so a reading serves this long, and shorter work goes by the clock alone. */
const PRECISION_MS = 2;

/** Older versions of Node can only tell the time of all threads together, which may be too high but never too low. */
function cpuMs(): number {
  const { threadCpuUsage } = process as { threadCpuUsage?: () => NodeJS.CpuUsage };
  const { user, system } = threadCpuUsage ? threadCpuUsage.call(process) : process.cpuUsage();
  return (user + system) / 1000;
}

const lastReading = { at: -Infinity, cpuMs: 0 };

export class Stopwatch {
  private readonly startedAt = performance.now();
  private readonly cpuMsAtStart: number;

  constructor() {
    // A test's fake clock may also go back.
    if (Math.abs(this.startedAt - lastReading.at) > PRECISION_MS) {
      lastReading.at = this.startedAt;
      lastReading.cpuMs = cpuMs();
    }
    this.cpuMsAtStart = lastReading.cpuMs;
  }

  get ranMs(): number {
    const elapsed = performance.now() - this.startedAt;
    return elapsed <= PRECISION_MS ? elapsed : Math.min(elapsed, cpuMs() - this.cpuMsAtStart);
  }
}
