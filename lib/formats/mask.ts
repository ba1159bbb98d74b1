import { LEVEL, SPLAT } from 'triple-beam';
import type { PolicySource } from '../config/resolve';
import type { Policy, ReplaceRule } from '../config/schema';
import { type Engine, createEngines } from '../masker/engine';
import { type Masker, maskerOf } from '../masker/masker';
import type { Call } from '../text/call';
import { EntryMasking } from './entry';
import { DROPPED_NEWLINE, type Format, type Info, toFormat, withoutFinalNewline } from './info';
import { renderLine, writeLine } from './render';
import { lineOf } from './watched-line';

export interface MaskFormat extends Format {
  /** The same policy, for use outside the logger. */
  readonly masker: Masker;
}

/** What masks have written into an entry, for the next `mask()` that meets it or a transport's copy of it. */
let written: WeakMap<object, Call> | undefined;

function recall(info: Info, call: Call): void {
  const earlier = written?.get(info) ?? written?.get(info[SPLAT] as object);
  if (!earlier) return;
  for (const output of earlier.allOutput()) call.produced(output);
  call.again = true;
}

function remember(entry: Info, info: Info, call: Call): void {
  (written ??= new WeakMap()).set(entry, call);
  if (entry[SPLAT] !== info[SPLAT]) written.set(entry[SPLAT] as object, call);
}

function maskEntry(engine: Engine, info: Info, call: Call): Info {
  const { enabled, layout } = engine.policy;
  if (!enabled) return layout ? writeLine(info, renderLine(layout, info, engine, call)) : info;
  if (written) recall(info, call);
  const masking = new EntryMasking(engine, call);
  let entry: Info;
  if (layout) {
    const line = renderLine(layout, info, engine, call);
    const kept = withoutFinalNewline(line);
    entry = masking.mask(info, kept, kept !== line);
  } else {
    const line = lineOf(info);
    entry = masking.mask(info, line, typeof line === 'string' && info[DROPPED_NEWLINE] === line.length);
  }
  if (call.hasOutput) remember(entry, info, call);
  return entry;
}

/**
 * The format that masks an entry's line and its fields. It may stand anywhere in `combine()`, or alone.
 * The policy is an object or the path of a file; with none, the defaults apply.
 */
export function mask(policy?: PolicySource): MaskFormat {
  const { base, byLevel } = createEngines(policy);
  const format = toFormat((info) => {
    const level = info[LEVEL] ?? info.level;
    const engine = (byLevel.size && byLevel.get(level as string)) || base;
    const call = engine.startCall();
    try {
      return maskEntry(engine, info, call);
    } catch (thrown) {
      const message = call.withhold(thrown, 'unreadable', 'the log entry');
      return new EntryMasking(engine, call).mask({ level, message, [LEVEL]: level }, undefined, false);
    }
  });
  return Object.assign(format, { masker: maskerOf(base) });
}

/** Logback's `%replace` as a format: `mask({ replace: rules })`. */
export const replace = (
  rules: ReplaceRule | readonly ReplaceRule[],
  options?: Pick<Policy, 'scope' | 'enabled' | 'limits' | 'onError'>,
): MaskFormat => mask({ ...options, replace: rules ?? null });
