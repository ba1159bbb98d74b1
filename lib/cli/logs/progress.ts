import type { Source } from './sources';

const INTERVAL_MS = 200;

export interface Progress {
  add(bytes: number): void;
  end(): void;
}

/** One line on standard error, if that is a terminal and the output is not. */
export function progressOf({ name, stats }: Source, writesToStdout: boolean): Progress {
  const isShown = process.stderr.isTTY && !(writesToStdout && process.stdout.isTTY);
  let [read, shownAt] = [0, -Infinity];
  return {
    add(bytes) {
      read += bytes;
      if (!isShown || performance.now() - shownAt < INTERVAL_MS) return;
      shownAt = performance.now();
      const share = stats.isFile() && stats.size ? `, ${Math.floor((100 * read) / stats.size)}%` : '';
      process.stderr.write(`\r\x1b[K${name}: ${(read / 1e6).toFixed(1)} MB${share}`);
    },
    end: () => void (isShown && process.stderr.write('\r\x1b[K')),
  };
}
