// Where the log call was made. It takes a stack trace, so only layouts that ask for it pay.
import { basename, dirname, sep } from 'node:path';
import type { LogEvent } from './event';

export interface Caller {
  readonly file: string;
  readonly line: string;
  readonly type: string;
  readonly method: string;
}

const UNKNOWN: Caller = { file: '?', line: '?', type: '?', method: '?' };
const FRAME = /^\s+at (?:async )?(?:(?:new )?(.*?)(?: \[as .*\])? \()?(.*):(\d+):\d+\)?$/;
const LOGGING = /[\\/]node_modules[\\/](?:winston|winston-transport|logform|readable-stream)[\\/]|^node:/;
const WINSTON = /[\\/]node_modules[\\/]winston[\\/]/;
/** The same in the bundle, where this file has no folder of its own. */
const OWN_FOLDER = (basename(__dirname) === 'layout' ? dirname(__dirname) : __dirname) + sep;
const callers = new WeakMap<LogEvent, Caller>();

function find(): Caller {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 64;
  const { stack = '' } = new Error();
  Error.stackTraceLimit = limit;
  const frames = String(stack)
    .split('\n')
    .map((line) => FRAME.exec(line))
    .filter((frame) => frame !== null);
  // The application's own formats stand between this code and winston's.
  const outside = frames.slice(
    Math.max(
      0,
      frames.findIndex((frame) => WINSTON.test(frame[2])),
    ),
  );
  const frame = outside.find(({ 2: file }) => !LOGGING.test(file) && !file.includes(OWN_FOLDER));
  if (!frame) return UNKNOWN;
  const { 1: name = '<anonymous>', 2: file, 3: line } = frame;
  const dot = name.lastIndexOf('.');
  return {
    file: basename(file),
    line,
    type: dot < 0 ? '?' : name.slice(0, dot),
    method: name.slice(dot + 1),
  };
}

export function callerOf(event: LogEvent): Caller {
  if (!callers.has(event)) callers.set(event, find());
  return callers.get(event)!;
}
