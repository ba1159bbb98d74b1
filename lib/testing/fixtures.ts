// Fixture pairs: name.log beside name.masked.log.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { structuredPatch } from 'diff';
import { readText } from '../config/encoding';
import type { Engine } from '../masker/engine';
import { splitEntries } from './entries';

export interface Fixture {
  /** The log's path inside the folder. */
  readonly name: string;
  readonly log: string;
  readonly twin: string;
}

export interface Outcome {
  /** The entries as the rules read them. */
  readonly entries: readonly string[];
  readonly actual?: string;
  readonly expected?: string;
  /** Why it failed, if it did. */
  readonly problem?: string;
  readonly diff?: string;
}

/** Every pair in a folder and below it, also those that lack one half. */
export function findFixtures(folder: string): Fixture[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const stems = (readdirSync(folder, { recursive: true }) as string[])
    .filter((name) => name.endsWith('.log') && statSync(join(folder, name)).isFile())
    .map((name) => name.replace(/(?:\.masked)?\.log$/, ''));
  return [...new Set(stems)].sort().map((stem) => ({
    name: `${stem}.log`,
    log: join(folder, `${stem}.log`),
    twin: join(folder, `${stem}.masked.log`),
  }));
}

export const noFixtures = (folder: string): string =>
  `${folder} holds no fixture: put name.log beside name.masked.log`;

/** Editors differ on the last line break, so it does not count. */
const readLog = (file: string): string => readText(file, () => 'windows-1252').replace(/\n+$/, '');

function diffOf(expected: string, actual: string): string {
  const { hunks } = structuredPatch('', '', `${expected}\n`, `${actual}\n`, '', '', { context: 1 });
  const lines = hunks.flatMap((hunk) => [`@@ line ${hunk.oldStart} @@`, ...hunk.lines]);
  return ['- expected', '+ actual', ...lines].join('\n');
}

export function runFixture(engine: Engine, { log, twin }: Fixture): Outcome {
  if (!existsSync(log)) return { entries: [], problem: `${twin} has no log: add ${log}, or remove it` };
  const { enabled, layout, paths } = engine.policy;
  // As in the logger, the rules see a final newline only where a layout writes one.
  const end = layout ? '\n' : '';
  const entries = splitEntries(readLog(log)).map((entry) => entry + end);
  const actual = entries
    .map((entry) =>
      enabled ? engine.text(entry, engine.startCall(), { paths, keepEnd: end.length }) : entry,
    )
    .map((entry) => entry.slice(0, entry.length - end.length))
    .join('\n');
  if (!existsSync(twin))
    return {
      entries,
      actual,
      problem: `${log} has no twin: write ${twin}, or run winston-mask test --update`,
    };
  const expected = readLog(twin);
  if (actual.replace(/\n+$/, '') === expected) return { entries, actual, expected };
  return {
    entries,
    actual,
    expected,
    problem: `${log}, masked, differs from ${twin}`,
    diff: diffOf(expected, actual),
  };
}
