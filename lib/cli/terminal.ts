// What all commands share: their options, their exit codes and their output.
import { createColors } from 'picocolors';

export type ExitCode = 0 | 1 | 2;

export interface Options {
  readonly config?: string;
  readonly json?: boolean;
  readonly require?: readonly string[];
  readonly output?: string;
  readonly inPlace?: boolean;
  readonly update?: boolean;
  readonly keyEnv?: string;
}

/** Bad usage or input. Its message is all that the user needs to see. */
export class UsageError extends Error {}

const { NO_COLOR, FORCE_COLOR, TERM } = process.env;

export const colour = createColors(
  !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY === true && TERM !== 'dumb'),
);

export const print = (text: string): void => void process.stdout.write(`${text}\n`);
export const printJson = (report: object): void => print(JSON.stringify(report, null, 2));
export const warn = (text: string): void => void process.stderr.write(`winston-mask: ${text}\n`);

export const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
