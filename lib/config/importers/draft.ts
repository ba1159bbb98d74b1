// A policy in the making. It takes only rules that compile, and notes the others.
import { ConfigError } from '../../errors';
import { parseRegex } from '../../regex/parse';
import { alphabet } from '../../regex/tree/ast';
import { chars, overlaps } from '../../regex/tree/charset';
import { resolvePolicy } from '../resolve';
import { fieldRules, layoutRule, pathRules, patternRules, replaceRules } from '../rules';
import type { Policy, ReplaceRule } from '../policy';

const ALPHANUMERIC = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

type ListKey = 'patterns' | 'replace' | 'fields' | 'paths';
type Item<Key extends ListKey> = Extract<Policy[Key], readonly unknown[]>[number];

/** Many rules only take line breaks or colour codes out. Those match no letter and no digit of their own. */
export function hidesText({ regex }: ReplaceRule): boolean {
  const set = alphabet(parseRegex(regex).root);
  return (
    !/\\(?:e|u001[bB]|x1[bB]|033)/.test(String(regex)) &&
    (overlaps(set, chars(ALPHANUMERIC)) || set.some(([, last]) => last > 0x2e80))
  );
}

export class Draft {
  readonly notes = new Set<string>();
  private readonly settings: Policy = {};
  private readonly lists: Partial<Record<ListKey, unknown[]>> = {};

  note(line: number | undefined, text: string): void {
    const shown = text.replace(/[\0-\x1f]/g, (char) => JSON.stringify(char).slice(1, -1));
    this.notes.add(line ? `line ${line}: ${shown}` : shown);
  }

  skip(line: number | undefined, what: string, why: string): void {
    this.note(line, `${what} is not carried over: ${why}`);
  }

  /** Whether that part of a policy compiles. If not, the reason is noted. */
  accepts(part: Policy, line: number | undefined, what: string): boolean {
    try {
      const layers = resolvePolicy({ patterns: [], ...part });
      for (const compile of [patternRules, replaceRules, pathRules, layoutRule]) compile(layers);
      fieldRules(layers, Infinity);
      return true;
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      this.skip(line, what, error.reason);
      return false;
    }
  }

  set(settings: Policy): void {
    Object.assign(this.settings, settings);
  }

  /** Whether the policy now has the rule. */
  add<Key extends ListKey>(key: Key, item: Item<Key>, line: number | undefined, what: string): boolean {
    if (this.lists[key]?.some((other) => JSON.stringify(other) === JSON.stringify(item))) return true;
    if (!this.accepts({ [key]: [item] }, line, what)) return false;
    this.lists[key] = [...(this.lists[key] ?? []), item];
    return true;
  }

  finish(): Policy {
    const policy = { ...this.settings, ...this.lists } as Policy;
    const { replace = [], ...others } = this.lists;
    if (Object.keys(others).length || (replace as ReplaceRule[]).some(hidesText)) return policy;
    this.note(undefined, 'no mask rule was carried over, so the default rules apply');
    return { extends: ['defaults'], ...policy };
  }
}
