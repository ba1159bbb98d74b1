// A policy in the making. It takes only rules that compile, and notes the others.
import { ConfigError } from '../../errors';
import { resolvePolicy } from '../resolve';
import { fieldRules, layoutRule, pathRules, patternRules, replaceRules } from '../rules';
import type { Policy } from '../schema';

type ListKey = 'patterns' | 'replace' | 'fields' | 'paths';
type Item<Key extends ListKey> = Extract<Policy[Key], readonly unknown[]>[number];

export class Draft {
  readonly notes = new Set<string>();
  private readonly settings: Policy = {};
  private readonly lists: Partial<Record<ListKey, unknown[]>> = {};

  note(line: number | undefined, text: string): void {
    this.notes.add(line ? `line ${line}: ${text}` : text);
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

  add<Key extends ListKey>(key: Key, item: Item<Key>, line: number | undefined, what: string): void {
    const isNew = !this.lists[key]?.some((other) => JSON.stringify(other) === JSON.stringify(item));
    if (isNew && this.accepts({ [key]: [item] }, line, what))
      this.lists[key] = [...(this.lists[key] ?? []), item];
  }

  finish(): Policy {
    const policy = { ...this.settings, ...this.lists } as Policy;
    if (Object.keys(this.lists).length || policy.patterns) return policy;
    this.note(undefined, 'no mask rule was carried over, so the default rules apply');
    return { extends: ['defaults'], ...policy };
  }
}
