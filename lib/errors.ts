import { closest, distance } from 'fastest-levenshtein';

/** The keys and indexes that lead to a value of a policy. */
export type PolicyPath = readonly (string | number)[];

export interface ConfigErrorDetails {
  /** What to do about it. */
  readonly fix?: string;
  /** The regex, layout or path at fault, and the offset of the fault in it. */
  readonly spot?: { readonly text: string; readonly index: number };
  readonly path?: PolicyPath;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/**
 * A policy or an option that cannot be used. It is thrown at start-up, never by a log call. The message names
 * the place, the cause and the fix.
 *
 * @example
 * import { ConfigError, createMasker } from 'winston-mask';
 *
 * try {
 *   createMasker('masking.json');
 * } catch (error) {
 *   if (error instanceof ConfigError) console.error(error.file, error.line, error.reason);
 *   throw error;
 * }
 */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';
  readonly file?: string;
  readonly line?: number;

  constructor(
    readonly reason: string,
    readonly details: ConfigErrorDetails = {},
  ) {
    super(describe(reason, details));
    this.file = details.file;
    this.line = details.line;
  }
}

export const showPath = (path: PolicyPath): string =>
  path.map((key, index) => (typeof key === 'number' ? `[${key}]` : index ? `.${key}` : key)).join('');

function describe(reason: string, { file, line, column, path = [], spot, fix }: ConfigErrorDetails): string {
  const place = [file && [file, line, column].filter(Boolean).join(':'), showPath(path)].filter(Boolean);
  const lines = [[...place, reason].join(': ')];
  if (spot) lines.push(`    ${spot.text.replace(/[\0-\x1f]/g, ' ')}`, `    ${' '.repeat(spot.index)}^`);
  if (fix) lines.push(`  Fix: ${fix}`);
  return lines.join('\n');
}

/** Runs one step of a compilation, and tells its `ConfigError` where in the policy it happened. */
export function within<T>(path: PolicyPath, compile: () => T): T {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof ConfigError) || error.file) throw error;
    throw new ConfigError(error.reason, { ...error.details, path: [...path, ...(error.details.path ?? [])] });
  }
}

/** The fix for a word that is not among the known ones. */
export function suggest(word: string, known: readonly string[]): string {
  if (!known.length) return 'remove it';
  const lowered = known.map((name) => name.toLowerCase());
  const nearest = closest(word.toLowerCase(), lowered);
  return distance(word.toLowerCase(), nearest) <= Math.max(2, word.length / 3)
    ? `did you mean "${known[lowered.indexOf(nearest)]}"?`
    : `use one of ${known.join(', ')}`;
}

/** For options that are given in code, and have no schema. */
export function refuseUnknownKeys(options: object, known: readonly string[]): void {
  const unknown = Object.keys(Object(options)).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new ConfigError(`unknown key "${unknown}"`, { fix: suggest(unknown, known) });
}

export type MaskErrorCode = 'timeout' | 'lineLength' | 'depth' | 'unreadable' | 'maskFailed';

const CAUSES: Record<MaskErrorCode, string> = {
  timeout: 'out of time',
  lineLength: 'too long',
  depth: 'nested too deeply',
  unreadable: 'reading it threw',
  maskFailed: 'masking it threw',
};

/**
 * Tells a policy's `onError` that something was withheld because it could not be masked. It never quotes the
 * data or a thrown message.
 *
 * @example
 * import { type MaskError, createMasker } from 'winston-mask';
 *
 * const onError = (error: MaskError) => console.log(error.code);
 * createMasker({ limits: { lineLength: 10 }, onError }).text('a line that is too long');
 * // => lineLength
 */
export class MaskError extends Error {
  override readonly name = 'MaskError';
  /** What stands in the output instead of the withheld part. */
  readonly placeholder: string;

  constructor(
    readonly code: MaskErrorCode,
    /** The rule or limit involved. */
    readonly rule: string,
  ) {
    super(`winston-mask withheld a value: ${CAUSES[code]} (${rule})`);
    this.placeholder = `[withheld: ${CAUSES[code]} (${rule})]`;
  }
}
