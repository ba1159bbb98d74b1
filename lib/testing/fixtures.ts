// Fixture pairs: name.log beside name.masked.log.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { structuredPatch } from 'diff';
import { readText } from '../config/encoding';
import { EntryMasker } from '../logs/entry-masker';
import type { MaskEntry } from '../logs/line';
import { formatOf, readLog, rewriteLog } from '../logs/reader';
import type { Engine } from '../masker/engine';

export interface Fixture {
  /** The log's path inside the folder. */
  readonly name: string;
  readonly log: string;
  readonly twin: string;
}

export interface Outcome {
  readonly actual?: string;
  readonly expected?: string;
  /** Why it failed, if it did. */
  readonly problem?: string;
  readonly diff?: string;
}

const TWIN = /\.masked(\.(?:log|csv|tsv|json))$/;

function fixtureAt(folder: string, file: string): Fixture {
  const name = file.replace(TWIN, '$1');
  return { name, log: join(folder, name), twin: join(folder, name.replace(/(?:\.\w+)?$/, '.masked$&')) };
}

/** The pair that a file belongs to, or every pair in a folder and below it, also those that lack one half. */
export function findFixtures(path: string): Fixture[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [fixtureAt(dirname(path), basename(path))] : [];
  // A table or a JSON file counts only by its twin, since it may as well be a policy.
  const names = (readdirSync(path, { recursive: true }) as string[])
    .filter((name) => (name.endsWith('.log') || TWIN.test(name)) && statSync(join(path, name)).isFile())
    .map((name) => name.replace(TWIN, '$1'));
  return [...new Set(names)].sort().map((name) => fixtureAt(path, name));
}

export const noFixtures = (folder: string): string =>
  `${folder} holds no fixture: put name.log beside name.masked.log`;

/** Editors differ on the last line break, so it does not count. */
const readFixture = (file: string): string => readText(file, () => 'windows-1252').replace(/\n+$/, '');

function diffOf(expected: string, actual: string): string {
  const { hunks } = structuredPatch('', '', `${expected}\n`, `${actual}\n`, '', '', { context: 1 });
  const lines = hunks.flatMap((hunk) => [`@@ line ${hunk.oldStart} @@`, ...hunk.lines]);
  return ['- expected', '+ actual', ...lines].join('\n');
}

/** `onRule` hears the name of each rule that hides something. */
export function runFixture(engine: Engine, { log, twin }: Fixture, onRule?: (name: string) => void): Outcome {
  if (!existsSync(log)) return { problem: `${twin} has no log: add ${log}, or remove it` };
  // As in the logger, the rules see a final newline only where a layout writes one.
  const entries = new EntryMasker(engine, engine.policy.layout ? '\n' : '');
  const mask: MaskEntry = (entry) =>
    entries.mask(entry, engine.startCall(), (_text, edits) =>
      edits.forEach(({ rule }) => onRule?.(rule.name)),
    );
  const actual = rewriteLog(readFixture(log), readLog(engine, mask, { format: formatOf(log) }));
  if (!existsSync(twin))
    return {
      actual,
      problem: `${log} has no twin: write ${twin}, or run winston-mask test --update`,
    };
  const expected = readFixture(twin);
  if (actual.replace(/\n+$/, '') === expected) return { actual, expected };
  return {
    actual,
    expected,
    problem: `${log}, masked, differs from ${twin}`,
    diff: diffOf(expected, actual),
  };
}
