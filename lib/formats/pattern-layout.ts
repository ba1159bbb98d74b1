import type { PolicySource } from '../config/resolve';
import type { Policy } from '../config/schema';
import { createEngines } from '../engine';
import { ConfigError, suggest, within } from '../errors';
import { type Format, toFormat } from './info';
import { renderLine, writeLine } from './render';

export interface PatternLayoutOptions extends Pick<Policy, 'dialect' | 'converters'> {
  /** A Logback or Log4j2 pattern. */
  readonly pattern: string;
  /** The policy of `%mask`; the defaults if there is none. */
  readonly policy?: PolicySource;
}

const KEYS = ['pattern', 'dialect', 'converters', 'policy'];

/** The finalizer that renders an entry with a Logback or Log4j2 pattern. */
export function patternLayout(options: PatternLayoutOptions): Format {
  const unknown = Object.keys(Object(options)).find((key) => !KEYS.includes(key));
  if (typeof options?.pattern !== 'string' && (typeof options !== 'object' || !unknown)) {
    throw new ConfigError('the layout has no pattern', {
      fix: "write patternLayout({ pattern: '%-5p %m%n' })",
    });
  }
  if (unknown) throw new ConfigError(`unknown key "${unknown}"`, { fix: suggest(unknown, KEYS) });
  const { compileLayout } = require('../layout/compile') as typeof import('../layout/compile');
  const layout = within(['pattern'], () =>
    compileLayout(options.pattern, options.dialect, options.converters),
  );
  const { base } = createEngines(options.policy ?? (layout.usesMask ? undefined : { patterns: [] }));
  return toFormat((info) => writeLine(info, renderLine(layout, info, base, base.startCall())));
}
