// Masks a fixture's log, and records where each rule did so.
import { readRawText } from '../config/encoding';
import { EntryMasker } from '../logs/entry-masker';
import type { Entry, MaskEntry } from '../logs/line';
import { formatOf, readLog, rewriteLog } from '../logs/reader';
import type { Engine } from '../masker/engine';
import type { Span } from '../text/span';

export interface MaskedEntry {
  readonly entry: Entry;
  readonly masked: string;
  /** Each stage that changed the entry: its text before that stage, and the edits. */
  readonly stages: readonly { readonly text: string; readonly edits: readonly Span[] }[];
}

export interface MaskedLog {
  readonly file: string;
  readonly masked: string;
  readonly entries: readonly MaskedEntry[];
}

/** Editors differ on the last line break, so it does not count. */
const readRawFixture = (file: string): string =>
  readRawText(file, () => 'windows-1252').replace(/[\r\n]+$/, '');

export const readFixture = (file: string): string => readRawFixture(file).replace(/\r\n?/g, '\n');

export const rewriteFixture = (engine: Engine, file: string, mask: MaskEntry): string =>
  rewriteLog(readRawFixture(file), readLog(engine, mask, { format: formatOf(file) }));

export function entryRecorder(engine: Engine): (entry: Entry) => MaskedEntry {
  // As in the logger, the rules see a final newline only where a layout writes one.
  const masker = new EntryMasker(engine, engine.policy.layout ? '\n' : '');
  return (entry) => {
    const stages: MaskedEntry['stages'][number][] = [];
    const masked = masker.mask(entry, engine.startCall(), (text, edits) => stages.push({ text, edits }));
    return { entry, masked, stages };
  };
}

export function maskLog(engine: Engine, file: string): MaskedLog {
  const record = entryRecorder(engine);
  const entries: MaskedEntry[] = [];
  const masked = rewriteFixture(engine, file, (entry) => {
    entries.push(record(entry));
    return entries.at(-1)!.masked;
  });
  return { file, masked, entries };
}

export const ruleNamesIn = (entries: readonly MaskedEntry[]): Set<string> =>
  new Set(entries.flatMap(({ stages }) => stages.flatMap(({ edits }) => edits.map(({ rule }) => rule.name))));
