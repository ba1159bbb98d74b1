// Logback's `%replace(%m){'regex', 'replacement'}`, which is Java's `replaceAll`.
import { type Refine, Search } from '../regex/search/search';
import { compileTemplate } from '../regex/search/template';
import type { Regex } from '../regex/tree/ast';
import { FOUR_STARS } from '../strategies/mask';
import { Call } from '../text/call';
import type { RegexRules } from '../text/finders';
import { type Rule, Span } from '../text/span';
import { isAnchored } from './json-reach';

/** Gives a span for each match. The span carries the text that replaces the match. */
export class Replacement implements RegexRules {
  readonly anchored: boolean;
  readonly rule: Rule;
  private readonly search: Search;
  private readonly template: ReturnType<typeof compileTemplate>;

  constructor(
    readonly regex: Regex,
    replacement: string,
    name: string,
  ) {
    this.anchored = isAnchored(regex);
    this.rule = { kind: 'replace', name, mask: FOUR_STARS };
    this.search = new Search([regex], [name]);
    this.template = compileTemplate(replacement, regex);
  }

  find(text: string, call: Call, refine?: Refine): Span[] | undefined {
    const hits = this.search.find(text, call.budget, refine);
    if (!hits.length) return undefined;
    return hits.map(
      (hit) =>
        new Span(hit.match.index, hit.match.index + hit.match[0].length, this.rule, this.template(hit)),
    );
  }
}
