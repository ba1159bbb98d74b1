// The logs that the arguments name: files, folders, globs and standard input.
import { type Stats, fstatSync, statSync } from 'node:fs';
import { basename, join, normalize } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { UsageError } from '../terminal';

export interface Source {
  /** `-` is standard input. */
  readonly name: string;
  readonly stats: Stats;
  /** Its path from the folder that was named, or else its last part. */
  readonly inFolder: string;
}

const sourceOf = (name: string, inFolder = basename(name)): Source => ({
  name,
  inFolder,
  stats: statSync(name),
});

function expand(name: string): Source[] {
  if (name === '-') return [{ name, inFolder: name, stats: fstatSync(0) }];
  const stats = statSync(name, { throwIfNoEntry: false });
  if (stats && !stats.isDirectory()) return [sourceOf(name)];
  // Shells on Windows, and quotes anywhere, leave a glob as it is.
  const glob = process.platform === 'win32' ? name.replaceAll('\\', '/') : name;
  if (!stats && !isDynamicPattern(glob)) throw new UsageError(`${name}: there is no such file`);
  const found = stats
    ? globSync('**', { cwd: name })
        .sort()
        .map((inner) => sourceOf(join(name, inner), normalize(inner)))
    : globSync(glob)
        .sort()
        .map((file) => sourceOf(normalize(file)));
  if (!found.length)
    throw new UsageError(`${name}: ${stats ? 'the folder holds no file' : 'no file matches'}`);
  return found;
}

/** Checks all the files before any output is opened. */
export const sourcesOf = (names: readonly string[]): Source[] =>
  (names.length ? names : ['-']).flatMap(expand);
