// What the conversion words read from an entry.
import { isMainThread, threadId } from 'node:worker_threads';
import { stringify } from '../stringify/stringify';
import { isError } from '../support/objects';
import type { LogEvent } from './event';

export function show(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value !== 'object' || value === null) return String(value);
  if (isError(value)) return value.message;
  const json = stringify(value);
  return json[0] === '"' ? (JSON.parse(json) as string) : json;
}

/** `Date.parse` also guesses at forms such as 01/02/2024, and would misread them. */
const READABLE_TIME = /^(?:\d{4}[-/]\d\d[-/]\d\d|[A-Z][a-z]{2},? )/;

export function timeOf({ info: { timestamp } }: LogEvent): number {
  if (timestamp === undefined) return Date.now();
  let time = typeof timestamp === 'number' || timestamp instanceof Date ? new Date(timestamp).getTime() : NaN;
  if (typeof timestamp === 'string' && READABLE_TIME.test(timestamp)) {
    time = Date.parse(timestamp) || Date.parse(timestamp.replace(/(:\d\d),(\d)/, '$1.$2'));
  }
  return Number.isNaN(time) ? Date.now() : time;
}

const loggerKey = ({ info }: LogEvent): string =>
  info.logger != null ? 'logger' : info.label != null ? 'label' : 'service';

export const loggerOf = (event: LogEvent): string => show(event.field(loggerKey(event)) ?? '');
export function messageOf({ field }: LogEvent): string {
  const message = field('message');
  return message === undefined ? '' : show(message);
}

export const threadOf = ({ field }: LogEvent): string =>
  show(field('thread') ?? (isMainThread ? 'main' : threadId));
export const threadNumber = (): string => String(threadId);

export interface Throwable {
  readonly stack?: unknown;
  readonly cause?: unknown;
  readonly errors?: unknown;
}

/** The entry's error, wherever winston or `errors()` has put it. */
export function errorOf({ info, splat }: LogEvent): Throwable | undefined {
  if (typeof info.stack === 'string' && info.stack) return info;
  const { message, error, err } = info;
  if (typeof message === 'object' && isError(message)) return message;
  if (error !== undefined && isError(error)) return error;
  if (err !== undefined && isError(err)) return err;
  return Array.isArray(splat)
    ? splat.find((argument) => typeof argument === 'object' && isError(argument))
    : undefined;
}

const SHOWN_BY_OTHER_WORDS = new Set(['level', 'message', 'timestamp', 'thread', 'stack', 'cause']);

/** The keys of `%X`: all that no other word shows. */
export function metadataKeys(event: LogEvent): string[] {
  const logger = loggerKey(event);
  return Object.keys(event.info).filter(
    (key) => key !== logger && !SHOWN_BY_OTHER_WORDS.has(key) && event.info[key] !== undefined,
  );
}

/** One value of `%X{key}`, also after `metadata()` has moved it. */
export function metadataValue({ info, field }: LogEvent, key: string): string | undefined {
  const moved = Object.hasOwn(info, key) ? undefined : Object(field('metadata'));
  const value: unknown = !moved ? field(key) : Object.hasOwn(moved, key) ? moved[key] : undefined;
  return value === undefined || value === null ? undefined : show(value);
}
