// An imported policy has each rule twice: as a `%replace` in its layout, and in `replace` for fields, JSON and `scrub`.
// In the layout's line such a rule runs once on each value, and never on the layout's own text:
//
//     %d seat=[%replace(%m){'seat=\S+', '?'}] %X%n
//
// Here the `%replace` rewrites the message, the rule rewrites `%X` and the stack, and the date and `seat=[` stay.
import type { Replacement } from '../patterns';
import { lazy } from '../support/lazy';
import type { Render } from './event';

/** A `replace` rule of the policy. */
export interface PolicyRule {
  readonly source: unknown;
  readonly template: string;
  readonly replacement: Replacement;
}

/** Collects, while a pattern is compiled, the policy's rules that it holds. */
export class OwnRules {
  readonly rules = new Set<Replacement>();
  /** The rules whose `%replace` wraps the word that is being compiled. */
  private around: readonly Replacement[] = [];

  constructor(private readonly ofPolicy: readonly PolicyRule[]) {}

  replaced(
    regex: string,
    text: string,
    compileBody: () => Render,
  ): { body: Render; rule: Replacement | undefined } {
    const same = this.ofPolicy
      .filter(({ source, template }) => source === regex && template === text)
      .map(({ replacement }) => replacement);
    for (const rule of same) this.rules.add(rule);
    const outer = this.around;
    this.around = [...outer, ...same];
    const body = compileBody();
    this.around = outer;
    return { body, rule: same[0] };
  }

  value(render: Render): Render {
    if (!this.ofPolicy.length) return render;
    const { around } = this;
    // A `%replace` may stand later in the pattern than this word.
    const others = lazy(() => [...this.rules].filter((rule) => !around.includes(rule)));
    return (event) => event.applyRules(render(event), others());
  }
}
