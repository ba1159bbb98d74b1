// A compiled policy at work: what the masker, the formats and the integrations share. Nothing here throws at a caller.
import { type Layer, type PolicySource, resolvePolicy, sectionNames, withSections } from '../config/resolve';
import { Walk } from '../data/walk';
import type { WalkOptions } from '../data/walker';
import { repeatsInData } from '../repeats';
import { QuickJson } from '../stringify/quick-json';
import { stringify } from '../stringify/stringify';
import { Call, type Purpose } from '../text/call';
import { type HiddenText, collectingIn } from '../text/hidden';
import { withoutMatchesInStrings } from '../text/json/string-matches';
import { opensLikeJson } from '../text/json/tokens';
import { Ledger } from '../text/ledger';
import { PolicyMask } from '../text/policy-mask';
import { Span } from '../text/span';
import type { TextOptions } from '../text/text-masker';
import { type Compiled, compilePolicy } from './compile';
import { Listener } from './listener';
import { Reporter } from './reporter';

export class Engine {
  private readonly wholeText: TextOptions;
  private readonly forLogs: Purpose;
  readonly reporter: Reporter;
  readonly listener: Listener | undefined;
  /** QuickJson remembers keys, which can be secrets, so only a policy that masks the fields may use it. */
  readonly quickJson: QuickJson | undefined;

  constructor(readonly policy: Compiled) {
    this.reporter = new Reporter(policy.onError);
    this.wholeText = { paths: policy.paths };
    this.forLogs = {
      isForLogs: true,
      notesPaths: !!policy.onMask,
      known: policy.leaves.rules.known,
      rules: policy.text,
      policyMask: policy.mask && new PolicyMask(policy.mask),
    };
    this.quickJson = policy.scope === 'all' ? new QuickJson(policy.limits.lineLength) : undefined;
    const maskKey = (key: string): string =>
      policy.leaves.verdict(key).mayChange ? this.text(key, this.startCall(), {}) : key;
    this.listener = policy.onMask && new Listener(policy.onMask, maskKey);
  }

  startCall(report = this.reporter.forCall()): Call {
    this.policy.leaves.catchUp();
    return new Call(this.policy.limits, report, this.forLogs);
  }

  startResponse(): Call {
    return new Call(this.policy.limits, this.reporter.forCall(), { ...this.forLogs, isForLogs: false });
  }

  /** Masks a text outside any entry, as `masker.text(line)` does, and calls `onMask` at once. */
  line(text: string, call: Call, options = this.wholeText): string {
    if (!this.listener) return this.text(text, call, options);
    const ledger = new Ledger();
    const onEdits = (before: string, edits: readonly Span[]): void => {
      ledger.addText('', before, edits);
      options.onEdits?.(before, edits);
    };
    const masked = this.text(text, call, { ...options, onEdits });
    this.listener.now(ledger);
    return masked;
  }

  /**
   * Masks a text. On failure the result is `lead` and a placeholder; in JSON, only the values at fault are withheld.
   */
  text(text: string, call: Call, options = this.wholeText, lead?: () => string): string {
    try {
      return this.policy.text.mask(text, options, call);
    } catch (thrown) {
      // Without a line end, the placeholder would run into the next line.
      const terminator = options.keepEnd ? text.slice(-options.keepEnd) : /\r?\n$|$/.exec(text.slice(-2))![0];
      const placeholder = call.withhold(thrown, 'maskFailed', 'the regex engine');
      return (this.byValues(text, call, options, placeholder) ?? (lead?.() ?? '') + placeholder) + terminator;
    }
  }

  private byValues(text: string, call: Call, options: TextOptions, placeholder: string): string | undefined {
    if (!opensLikeJson(text)) return undefined;
    try {
      const data = JSON.parse(text) as { level?: unknown };
      // Patterns that span members cannot be applied value by value.
      if (this.policy.spansMembers) return JSON.stringify({ level: data.level, message: placeholder });
      const { paths, outputs, repeats } = options;
      return JSON.stringify(
        this.walk(call, { audience: 'logs', outputs, repeats: repeats && (() => repeats) }).root(data, paths),
      );
    } catch {
      return undefined;
    }
  }

  walk(call: Call, options: WalkOptions): Walk {
    return new Walk(this.policy.leaves, call, options);
  }

  value(data: unknown, call: Call, options: WalkOptions): unknown {
    if (typeof data === 'string') return this.line(data, call);
    const repeats = this.policy.spansMembers
      ? repeatsInData({ inRendering: this.acrossMembers(data, call) }, data)
      : undefined;
    const walk = this.walk(call, repeats ? { ...options, repeats } : options);
    const masked = walk.root(data, this.policy.paths);
    this.listener?.now(walk.ledger);
    return masked;
  }

  /** What the patterns that span members find in the data's JSON, for a walk to hide. */
  acrossMembers(data: unknown, call: Call): HiddenText[] {
    const found: HiddenText[] = [];
    try {
      // A getter that throws is skipped here, since the walk reports it.
      const json = stringify(data, { maxLength: call.limits.lineLength, withhold: () => '' });
      this.policy.text.mask(json, { onEdits: collectingIn(found) }, call);
    } catch (thrown) {
      call.withhold(thrown, 'maskFailed', 'the regex engine');
    }
    const { spanningRules, text } = this.policy;
    return found
      .map((one) => ({ ...one, edits: one.edits.filter(({ rule }) => spanningRules.has(rule)) }))
      .map((one) => withoutMatchesInStrings(one, text, call, () => true));
  }
}

export interface Engines {
  readonly base: Engine;
  readonly byLevel: ReadonlyMap<string, Engine>;
}

/**
 * A bundler replaces `process.env.NODE_ENV` with the build's value. `Reflect.get` reads the running process's value
 * first.
 */
const nodeEnv = (): string => Reflect.get(process.env, 'NODE_ENV') ?? process.env.NODE_ENV ?? '';

/** The layers of a policy, for the `NODE_ENV` of this moment. */
export const currentLayers = (source: PolicySource): Layer[] =>
  withSections(resolvePolicy(source), 'env', nodeEnv());

/** Checks and compiles a policy. */
export function createEngines(source: PolicySource): Engines {
  const layers = currentLayers(source);
  return {
    base: new Engine(compilePolicy(layers)),
    byLevel: new Map(
      sectionNames(layers, 'levels').map((level) => [
        level,
        new Engine(compilePolicy(withSections(layers, 'levels', level))),
      ]),
    ),
  };
}
