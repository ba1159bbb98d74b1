// What all commands share: their options, their exit codes and their output.
import { createColors } from 'picocolors';
import type { Policy } from '../config/policy';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- it lies outside what tsc compiles
export const { version: VERSION } = require('winston-mask/package.json') as { version: string };

export type ExitCode = 0 | 1 | 2;

export interface Options {
  readonly config?: string;
  /** What `config` exports, if it names a module. */
  readonly exported?: Policy;
  readonly json?: boolean;
  readonly require?: readonly string[];
  readonly output?: string;
  readonly inPlace?: boolean;
  readonly update?: boolean;
  readonly strict?: boolean;
  readonly keyEnv?: string;
  readonly format?: 'log' | 'csv';
  readonly all?: boolean;
  readonly sarif?: boolean;
}

/** Bad usage or input. Its message is all that the user needs to see. */
export class UsageError extends Error {}

const FILE_ERRORS: Readonly<Record<string, string | undefined>> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'you have no permission for it',
  EPERM: 'you have no permission for it',
  EISDIR: 'this is a folder',
  ENOTDIR: 'a part of its path is a file, not a folder',
  EEXIST: 'a file of that name is in the way',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
  EBUSY: 'another program is using it',
  ELOOP: 'its symbolic links go in a circle',
  ENAMETOOLONG: 'the name is too long',
  EMFILE: 'too many files are open',
};

export const plainWords = ({ code = '', message }: NodeJS.ErrnoException): string =>
  FILE_ERRORS[code] ?? message;

const { NO_COLOR, FORCE_COLOR, TERM } = process.env;

export const colour = createColors(
  !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY === true && TERM !== 'dumb'),
);

export const print = (text: string): void => void process.stdout.write(`${text}\n`);
export const printJson = (report: object): void => print(JSON.stringify(report, null, 2));
export const warn = (text: string): void => void process.stderr.write(`winston-mask: ${text}\n`);

export const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
