// Puts the readers together for one log.
import { type Engine, createEngines } from '../masker/engine';
import { lazy } from '../support/lazy';
import { Containers } from './containers';
import { Entries } from './entries';
import { withJournalBytes } from './journal';
import type { LineReader, MaskEntry } from './line';
import { Opening } from './opening';
import { recordMasker } from './record-patterns';
import type { TableRules } from './table';

export type LogFormat = 'log' | 'csv';

export interface ReadOptions {
  /** By default the first lines decide. */
  readonly format?: LogFormat;
  /** Makes a function that changes each line of the application before it becomes part of an entry. */
  readonly eachLine?: () => (text: string) => string;
}

export const formatOf = (file: string): LogFormat | undefined =>
  /\.(?:csv|tsv|tab)(?:\.gz)?$/i.test(file) ? 'csv' : undefined;

const LINE_END = /\r\n?|\n/g;

const defaults = lazy(() => createEngines(undefined).base);

function tableRules(engine: Engine, mask: MaskEntry): TableRules {
  const names = ({ policy: { leaves, paths } }: Engine, column: string): boolean =>
    leaves.verdict(column).isNamed || paths?.step(column)?.rule !== undefined;
  return {
    mask,
    isNamed: (column) => names(engine, column) || names(defaults(), column),
    byPatterns: recordMasker(engine),
  };
}

function changing(reader: LineReader, change: ((text: string) => string) | undefined): LineReader {
  if (!change) return reader;
  return {
    push(line) {
      const text = change(line.text);
      reader.push(
        text === line.text ? line : { text, number: line.number, settle: (result) => line.settle(result) },
      );
    },
    flush: (reason) => reader.flush(reason),
  };
}

export function readLog(engine: Engine, mask: MaskEntry, { format, eachLine }: ReadOptions = {}): LineReader {
  // One character is kept for the line end that the rules may see.
  const maxLength = engine.policy.limits.lineLength - 1;
  const entries = (isInner: boolean): LineReader =>
    changing(new Entries(withJournalBytes(mask), maxLength, isInner), eachLine?.());
  const log = new Containers(entries(false), () => entries(true), mask, maxLength);
  return format === 'log' ? log : new Opening(tableRules(engine, mask), log, format === 'csv');
}

/** Sends a whole log through a reader. The result has `\n` line ends. */
export function rewriteLog(log: string, reader: LineReader): string {
  const results: (string | null)[] = [];
  const ends = log.match(LINE_END) ?? [];
  log.split(LINE_END).forEach((text, at) =>
    reader.push({
      text,
      number: at + 1,
      followsReturn: ends[at - 1] === '\r',
      settle: (result) => (results[at] = result),
    }),
  );
  reader.flush('end');
  return results.filter((result) => result !== null).join('\n');
}
