// Turns the matches of the joined patterns into spans, one for each capture group that took part.
import { groupStart } from '../regex/search/branch';
import { type Refine, Search } from '../regex/search/search';
import type { Regex } from '../regex/tree/ast';
import type { Call } from '../text/call';
import type { RegexRules } from '../text/finders';
import { type Rule, Span } from '../text/span';
import { isAnchored } from './json-reach';

export interface Pattern {
  readonly regex: Regex;
  readonly rule: Rule;
}

/** With `overlap: "all"` each pattern also runs alone, so that one pattern's match cannot consume another's. */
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
      // If the joined regex finds nothing, no single pattern will, so the other runs can be skipped.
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
