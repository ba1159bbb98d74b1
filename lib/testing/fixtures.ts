// Fixture pairs: name.log beside name.masked.log.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Engine } from '../masker/engine';
import { diffOf } from './diff';
import { type MaskedLog, maskLog, readFixture } from './masked-log';

export interface Fixture {
  /** The log's path inside the folder. */
  readonly name: string;
  readonly log: string;
  readonly twin: string;
}

export interface Outcome {
  readonly actual?: MaskedLog;
  readonly expected?: string;
  /** Why it failed, if it did. */
  readonly problem?: string;
  readonly diff?: string;
}

const TWIN = /\.masked(\.(?:log|csv|tsv|json))$/;

/** Such as `b.masked.txt`, `b.log.masked`, `B.LOG`, `b.log.txt` or `b.csv`. */
const LIKE_A_HALF = /[._ -]masked(?:\.|$)|\.log(?:\.|$)|\.(?:csv|tsv|jsonl|ndjson)$/i;

export const isFolder = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isDirectory();

const filesIn = (folder: string, isWanted: (name: string) => boolean): string[] =>
  (readdirSync(folder, { recursive: true }) as string[]).filter(
    (name) =>
      isWanted(name) && statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory() !== true,
  );

function fixtureAt(folder: string, file: string): Fixture {
  const name = file.replace(TWIN, '$1');
  return { name, log: join(folder, name), twin: join(folder, name.replace(/(?:\.\w+)?$/, '.masked$&')) };
}

/** The pair that a file belongs to, or every pair in a folder and below it, also those that lack one half. */
export function findFixtures(path: string): Fixture[] {
  if (!isFolder(path)) return existsSync(path) ? [fixtureAt(dirname(path), basename(path))] : [];
  // A table or a JSON file counts only by its twin, since it may as well be a policy.
  const names = filesIn(path, (name) => name.endsWith('.log') || TWIN.test(name)).map((name) =>
    name.replace(TWIN, '$1'),
  );
  return [...new Set(names)].sort().map((name) => fixtureAt(path, name));
}

/** The files of a folder that look like half of a pair, and belong to none of its fixtures. */
export function findStrays(path: string, fixtures: readonly Fixture[]): string[] {
  if (!isFolder(path)) return [];
  const used = new Set(fixtures.flatMap(({ log, twin }) => [log, twin]));
  // An editor's `.a.log.swp` is no fixture.
  return filesIn(path, (name) => LIKE_A_HALF.test(basename(name)) && !basename(name).startsWith('.'))
    .map((name) => join(path, name))
    .filter((file) => !used.has(file))
    .sort();
}

export const notRun = (file: string): string =>
  `${file} looks like half of a fixture, but is not run: name a pair name.log and name.masked.log, or end both in .csv, .tsv or .json`;

export const noFixtures = (folder: string): string =>
  `${folder} holds no fixture: put name.log beside name.masked.log`;

export function runFixture(engine: Engine, { log, twin }: Fixture): Outcome {
  if (!existsSync(log)) return { problem: `${twin} has no log: add ${log}, or remove it` };
  const actual = maskLog(engine, log);
  if (!existsSync(twin))
    return {
      actual,
      problem: `${log} has no twin: write ${twin}, or run winston-mask test --update`,
    };
  const expected = readFixture(twin);
  if (actual.masked.replace(/\n+$/, '') === expected) return { actual, expected };
  return {
    actual,
    expected,
    problem: `${log}, masked, differs from ${twin}`,
    diff: diffOf(expected, actual, engine.policy),
  };
}
