// Where the log call was made. It takes a stack trace, so only layouts that ask for it pay.
import { basename } from 'node:path';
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
const callers = new WeakMap<LogEvent, Caller>();

/** The stack above the function that calls this. With `prepare`, whatever that makes of it. */
function stackOf<T = string>(prepare?: (error: Error, sites: NodeJS.CallSite[]) => T): T {
  const { stackTraceLimit, prepareStackTrace } = Error;
  try {
    Error.stackTraceLimit = 64;
    if (prepare) Error.prepareStackTrace = prepare;
    return new Error().stack as T;
  } finally {
    Object.assign(Error, { stackTraceLimit }, prepare && { prepareStackTrace });
  }
}

/**
 * In a bundle no path tells winston's frames from the application's. The names of methods survive minifying, so the
 * caller is the first frame after the logger's `write` that is not the logger's.
 */
function callerInBundle(sites: readonly NodeJS.CallSite[]): number {
  const nameOf = (site: NodeJS.CallSite): string => site.getMethodName() ?? site.getFunctionName() ?? '';
  const transform = sites.findIndex((site) => nameOf(site) === '_transform');
  const isLogger = (site: NodeJS.CallSite): boolean => site.getTypeName() === sites[transform].getTypeName();
  const write = sites.findIndex(
    (site, at) => transform >= 0 && at > transform && isLogger(site) && /\bwrite$/.test(nameOf(site)),
  );
  if (write < 0) return -1;
  const caller = sites.findIndex((site, at) => at > write && !isLogger(site));
  // winston.info() hands on to the default logger's info().
  const isDefault =
    caller > 0 &&
    sites[caller].getTypeName() === 'Object' &&
    nameOf(sites[caller]) === nameOf(sites[caller - 1]) &&
    /<computed>/.test(sites[caller].getFunctionName() ?? '');
  return isDefault ? caller + 1 : caller;
}

function find(): Caller {
  const frames = String(stackOf())
    .split('\n')
    .filter((line) => /^\s+at /.test(line))
    .map((line) => FRAME.exec(line));
  const isOutside = (frame: RegExpExecArray | null): boolean => frame !== null && !LOGGING.test(frame[2]);
  // The application's own formats stand between this code and winston's.
  const winston = frames.findIndex((frame) => frame && WINSTON.test(frame[2]));
  const inBundle = winston < 0 ? callerInBundle(stackOf((_error, sites) => sites)) : -1;
  const ownFolder = frames[0]?.[2].replace(/(?:layout[\\/])?[^\\/]*$/, '') ?? '';
  const frame =
    Math.max(winston, inBundle) >= 0
      ? frames.slice(Math.max(winston, inBundle)).find(isOutside)
      : frames.find((one) => isOutside(one) && !one![2].startsWith(ownFolder));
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
