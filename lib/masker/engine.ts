// A compiled policy at work: what the masker, the formats and the integrations share. Nothing here throws at a caller.
import { type Compiled, compilePolicy } from './compile';
import { type Layer, type PolicySource, resolvePolicy, sectionNames, withSections } from '../config/resolve';
import { Findings } from '../data/findings';
import { isHarmless } from '../data/glance';
import type { Reader } from '../data/marks';
import { Walk } from '../data/walk';
import type { MaskError } from '../errors';
import { stringify } from '../support/json';
import { Call } from '../text/call';
import { Echo } from '../text/echo';
import { opensLikeJson } from '../text/json-tokens';
import type { TextScope } from '../text/text-masker';

export type WalkMaker<Made extends Walk = Walk> = (...parts: ConstructorParameters<typeof Walk>) => Made;

const plainWalk: WalkMaker = (leaves, call, audience, findings) => new Walk(leaves, call, audience, findings);

export class Engine {
  private readonly warned = new Set<string>();
  private readonly wholeText: TextScope;
  private isReporting = false;

  constructor(readonly policy: Compiled) {
    this.wholeText = { paths: policy.paths };
  }

  private readonly report = (error: MaskError): void => {
    // A handler that logs may fail in the same way again.
    if (this.isReporting) return;
    this.isReporting = true;
    try {
      if (this.policy.onError) return this.policy.onError(error);
    } catch {
      // Then the warning has to tell.
    } finally {
      this.isReporting = false;
    }
    if (!this.warned.has(error.message))
      process.emitWarning(error.message, { type: 'MaskWarning', code: error.code });
    this.warned.add(error.message);
  };

  startCall(report = this.report): Call {
    return new Call(this.policy.limits, report);
  }

  /** A text that cannot be masked is withheld; if it is JSON, only the values at fault are. */
  text(text: string, call: Call, scope = this.wholeText, withheldAs?: () => string): string {
    try {
      return this.policy.text.mask(text, scope, call);
    } catch (thrown) {
      const terminator = scope.keepEnd ? text.slice(-scope.keepEnd) : '';
      const placeholder = call.withhold(thrown, 'maskFailed', 'the regex engine');
      return (
        (this.byValues(text, call, scope, placeholder) ?? (withheldAs?.() ?? '') + placeholder) + terminator
      );
    }
  }

  private byValues(
    text: string,
    call: Call,
    { paths, echo }: TextScope,
    placeholder: string,
  ): string | undefined {
    if (!opensLikeJson(text)) return undefined;
    try {
      const data = JSON.parse(text) as { level?: unknown };
      // Patterns that span members cannot be applied value by value.
      if (this.policy.spansMembers && !call.again)
        return JSON.stringify({ level: data.level, message: placeholder });
      const findings = Object.assign(new Findings(), { echo });
      return JSON.stringify(new Walk(this.policy.leaves, call, 'logs', findings).root(data, paths));
    } catch {
      return undefined;
    }
  }

  value(data: unknown, call: Call, audience: Reader, makeWalk = plainWalk): unknown {
    const { leaves, paths, spansMembers } = this.policy;
    if (typeof data === 'string') return this.text(data, call);
    if (makeWalk === plainWalk && !spansMembers && isHarmless(data, leaves, paths, call.limits)) return data;
    const findings = spansMembers ? new Findings() : undefined;
    const masked = makeWalk(leaves, call, audience, findings).root(data, paths);
    const echo = findings && this.acrossMembers(data, call, findings);
    return echo ? call.asAgain(() => new Walk(leaves, call, audience, echo).root(masked, undefined)) : masked;
  }

  /** Masks a line, and gives what it hid there that `findings` do not account for, ready for another walk. */
  lineAndRest(
    line: string,
    call: Call,
    scope: TextScope,
    findings: Findings,
    withheldAs?: () => string,
  ): [line: string, rest: Findings | undefined] {
    let rest: Findings | undefined;
    const echo = (): Echo => ((rest ??= new Findings()).echo ??= new Echo(true));
    const onEdits: TextScope['onEdits'] = (text, edits) => findings.addUnseen(text, edits, echo);
    return [
      this.text(
        line,
        call,
        { paths: scope.paths, isEntry: scope.isEntry, echo: scope.echo, onEdits },
        withheldAs,
      ),
      rest,
    ];
  }

  /** What the patterns find in the data's JSON and the walk did not. */
  acrossMembers(data: unknown, call: Call, findings: Findings): Findings | undefined {
    try {
      return this.lineAndRest(stringify(data), call, {}, findings)[1];
    } catch {
      // The walk has already withheld what cannot be read.
      return undefined;
    }
  }
}

export interface Engines {
  readonly base: Engine;
  readonly byLevel: ReadonlyMap<string, Engine>;
}

/** The layers of a policy, for the `NODE_ENV` of this moment. */
export const currentLayers = (source: PolicySource): Layer[] =>
  withSections(resolvePolicy(source), 'env', process.env.NODE_ENV ?? '');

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
