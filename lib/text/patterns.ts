import { type Regex, descendants } from '../regex/tree/ast';
import { has } from '../regex/tree/charset';
import { groupStart } from '../regex/search/branch';
import { type Refine, Search } from '../regex/search/search';
import { compileTemplate } from '../regex/search/template';
import { FOUR_STARS } from '../strategies/mask';
import type { Call } from './call';
import { type Rule, Span } from './span';

/** Rules that are regexes over the text as it is written. */
export interface RegexRules {
  /** One of them holds `^` or `$`, so it also has to see each JSON string alone. */
  readonly anchored: boolean;
  find(text: string, call: Call, refine?: Refine): Span[] | undefined;
}

export interface Pattern {
  readonly regex: Regex;
  readonly rule: Rule;
}

const isAnchored = ({ root }: Regex): boolean =>
  descendants(root).some((node) => node.type === 'assertion' && /[$^]/.test(node.source));

/** A required part without these lies wholly inside one key or one value. */
export const JSON_SYNTAX = '"\\:,{}[]';

export const readsJsonSyntax = (regex: Regex): boolean =>
  isAnchored(regex) ||
  descendants(regex.root).some(
    (node) => node.type === 'set' && [...JSON_SYNTAX].some((char) => has(node.set, char.charCodeAt(0))),
  );

/** The groups of the joined patterns; with `overlap: "all"`, of each pattern alone too. */
export class MaskPatterns implements RegexRules {
  readonly anchored: boolean;
  private readonly runs: readonly { readonly search: Search; readonly rules: readonly Rule[] }[];

  constructor(patterns: readonly Pattern[], overlap: 'first' | 'all') {
    this.anchored = patterns.some(({ regex }) => isAnchored(regex));
    const alone = overlap === 'all' && patterns.length > 1 ? patterns.map((pattern) => [pattern]) : [];
    this.runs = [patterns, ...alone].map((joined) => ({
      search: new Search(
        joined.map(({ regex }) => regex),
        joined.map(({ rule }) => rule.name),
      ),
      rules: joined.map(({ rule }) => rule),
    }));
  }

  find(text: string, call: Call, refine?: Refine): Span[] | undefined {
    let spans: Span[] | undefined;
    for (const { search, rules } of this.runs) {
      const hits = search.find(text, call.budget, refine);
      // Where the joined regex finds nothing, no pattern alone does.
      if (!hits.length && rules.length > 1) break;
      for (const { branch, match } of hits) {
        const rule = rules[branch.owner];
        for (const group of branch.groups) {
          const captured = match[group.slot];
          if (!captured || rule.mask.kind === 'none') continue;
          const start = groupStart(match, group);
          (spans ??= []).push(new Span(start, start + captured.length, rule));
        }
      }
    }
    return spans;
  }
}

/** One `%replace`: its matches, each with its replacement. */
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
