// `createMasker` and `loadConfig`: a policy applied to texts and data, without winston.
import type { Policy } from '../config/policy';
import { type PolicySource, readPolicy } from '../config/resolve';
import { refuseIgnoredArguments } from '../config/slips';
import { namesFile } from '../config/sources';
import type { Audience } from '../data/marks';
import { ConfigError, MaskError, refuseUnknownKeys, suggest } from '../errors';
import { joinPatterns } from '../regex/tree/emit';
import { Colours } from '../text/colours';
import type { RuleKind, Span } from '../text/span';
import { withQuotes } from '../text/writer';
import { type Engine, createEngines } from './engine';

/** One hidden span of a line. */
export interface Explanation {
  /** The span's place in the original line, in UTF-16 code units; the end is exclusive. */
  readonly start: number;
  readonly end: number;
  readonly rule: string;
  readonly kind: RuleKind;
  readonly replacement: string;
}

export interface ValueOptions {
  /** Whose class marks apply; `logs` by default. */
  readonly for?: Audience;
  /** Masks the data as the value of this field, as a GraphQL resolver has to. */
  readonly key?: string;
  /** The object that has that field, for its class marks. */
  readonly owner?: unknown;
}

/** A compiled policy, without winston. */
export interface Masker {
  /** The patterns as one multiline regex, or nothing if the policy has none. */
  readonly regex: RegExp | undefined;
  /**
   * Gives the text with its secrets hidden.
   *
   * @example
   * import { createMasker } from 'winston-mask';
   *
   * console.log(createMasker().text('token=abc page=2'));
   * // => token=**** page=2
   */
  text(line: string): string;
  /**
   * Gives a masked copy of the data, of the same classes, and leaves the original unchanged. Parts with
   * nothing to hide are shared with the original. A hidden value may change its type, as when a number
   * becomes `****`.
   *
   * @example
   * import { createMasker } from 'winston-mask';
   *
   * console.log(createMasker().value({ user: 'ann', password: 'hunter2' }));
   * // => { user: 'ann', password: '****' }
   */
  value<T>(data: T, options?: ValueOptions): T;
  /**
   * Says which rule hides which span of the line. The list is empty if no rule hides anything.
   *
   * @example
   * import { createMasker } from 'winston-mask';
   *
   * const [{ rule, start, end }] = createMasker().explain('token=abc');
   * console.log(rule, start, end);
   * // => field *token 6 9
   */
  explain(line: string): Explanation[];
}

/** Maps an offset in an edited text back to the original. If `secret x` became `** x`, 3 maps to 7. */
function offsetBeforeEdits(edits: readonly Span[], place: number, edge: 'start' | 'end'): number {
  let growth = 0;
  for (const { start, end, text } of edits) {
    if (place <= start + growth) break;
    if (place < start + growth + text!.length) return edge === 'start' ? start : end;
    growth += text!.length - (end - start);
  }
  return place - growth;
}

export function explain(engine: Engine, line: string): Explanation[] {
  if (typeof line !== 'string')
    throw new TypeError('explain() takes a line of text; for data, pass JSON.stringify(data)');
  if (!engine.policy.enabled) return [];
  const colours = Colours.of(line, true);
  const editsByStage: (readonly Span[])[] = [];
  const found: Explanation[] = [];
  const original = (place: number, edge: 'start' | 'end'): number => {
    const plain = editsByStage.reduceRight((moved, edits) => offsetBeforeEdits(edits, moved, edge), place);
    return !colours ? plain : edge === 'start' ? colours.original(plain) : colours.original(plain - 1) + 1;
  };
  const onEdits = (text: string, edits: readonly Span[]): void => {
    for (const { start, end, rule, text: replacement = '' } of edits) {
      if (replacement === text.slice(start, end)) continue;
      found.push({
        start: original(start, 'start'),
        end: original(end, 'end'),
        rule: rule.name,
        kind: rule.kind,
        replacement,
      });
    }
    editsByStage.push(withQuotes(text, edits));
  };
  const call = engine.startCall();
  try {
    engine.policy.text.mask(line, { paths: engine.policy.paths, onEdits }, call);
  } catch (thrown) {
    const replacement = call.withhold(thrown, 'maskFailed', 'the regex engine');
    return [
      {
        start: 0,
        end: line.length,
        rule: thrown instanceof MaskError ? thrown.rule : 'the regex engine',
        kind: 'pattern',
        replacement,
      },
    ];
  }
  return found.sort((a, b) => a.start - b.start);
}

const FOR_LOGS = { audience: 'logs' } as const;

const AUDIENCES: readonly Audience[] = ['logs', 'responses'];

function valueOf(engine: Engine, data: unknown, options: ValueOptions | undefined): unknown {
  // `list.map(masker.value)` passes an index.
  if (typeof options !== 'object' || options === null)
    return engine.value(data, engine.startCall(), FOR_LOGS);
  refuseUnknownKeys(options, ['for', 'key', 'owner']);
  const { for: audience = 'logs', key, owner } = options;
  if (!AUDIENCES.includes(audience))
    throw new ConfigError(`"${audience}" is not allowed here`, {
      path: ['for'],
      fix: suggest(String(audience), AUDIENCES),
    });
  const call = audience === 'logs' ? engine.startCall() : engine.startResponse();
  if (key === undefined) return engine.value(data, call, { audience, keepsClasses: true });
  const walk = engine.walk(call, { audience, keepsClasses: true });
  const masked = walk.maskUnderKey(key, data, Object(owner), engine.policy.paths, null);
  engine.listener?.now(walk.ledger);
  return masked;
}

export function maskerOf(engine: Engine): Masker {
  const { enabled, patterns } = engine.policy;
  return {
    get regex() {
      return patterns.length ? joinPatterns(patterns.map(({ regex }) => regex)) : undefined;
    },
    text: (line) =>
      enabled ? engine.line(typeof line === 'string' ? line : String(line), engine.startCall()) : line,
    value: <T>(data: T, options?: ValueOptions) => (enabled ? (valueOf(engine, data, options) as T) : data),
    explain: (line) => explain(engine, line),
  };
}

/**
 * Compiles a policy, to mask texts and data without winston. The policy is an object, or the path or URL of a
 * file. With no policy, the default rules apply.
 *
 * @example
 * import { createMasker } from 'winston-mask';
 *
 * const masker = createMasker({ extends: ['defaults'], patterns: ['ORD-(\\d+)'] });
 * console.log(masker.text('ORD-2045 token=abc'));
 * // => ORD-**** token=****
 */
export function createMasker(policy?: PolicySource): Masker;
export function createMasker(policy?: PolicySource, ...further: unknown[]): Masker {
  refuseIgnoredArguments(policy, further, (source) => `createMasker(${source})`);
  return maskerOf(createEngines(policy).base);
}

/**
 * Reads a JSON or YAML policy, and throws a `ConfigError` if any of its rules is wrong.
 *
 * @example
 * import { createMasker, loadConfig } from 'winston-mask';
 *
 * const policy = loadConfig('masking.json');
 * const masker = createMasker({ ...policy, onError: (error) => console.error(error.message) });
 */
export function loadConfig(file: string | URL): Policy;
export function loadConfig(file: string | URL, ...further: unknown[]): Policy {
  if (!namesFile(file)) {
    throw new ConfigError('loadConfig() takes the path or URL of a file', {
      fix: 'name the file; a policy that is an object goes straight to mask() or createMasker()',
    });
  }
  refuseIgnoredArguments(file, further);
  const policy = readPolicy(file);
  createEngines(policy);
  return policy;
}
