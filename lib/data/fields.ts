// Field names: whole names at any depth, whatever their case and separators.
import { ConfigError } from '../errors';
import type { Regex } from '../regex/tree/ast';
import { Budget } from '../regex/search/budget';
import { escapeRegex } from '../regex/parse';
import { Search } from '../regex/search/search';
import type { Rule } from '../text/span';
import { KeyCache } from './key-cache';

export interface FieldName {
  readonly rule: Rule;
  readonly isExact: boolean;
  /** Regexes for the last characters of the name, last first, to find it in text. */
  readonly ending: readonly string[];
  /** `bare` is the name without separators, and `folded` that in lower case. */
  matches(name: string, bare: string, folded: string): boolean;
}

const withoutSeparators = (name: string): string => name.replace(/[-_]/g, '');
/** Enough to tell `authorization` from `duration`; more only makes the regex slower to compile. */
const ENDING_LENGTH = 9;

function matchesGlob(name: string, parts: readonly string[]): boolean {
  const last = parts[parts.length - 1];
  if (!name.startsWith(parts[0]) || !name.endsWith(last)) return false;
  let at = parts[0].length;
  for (let i = 1; i < parts.length - 1; i++) {
    const found = name.indexOf(parts[i], at);
    if (found < 0) return false;
    at = found + parts[i].length;
  }
  return at <= name.length - last.length;
}

function inEitherCase(char: string): string {
  const cases = [...new Set([char, char.toLowerCase(), char.toUpperCase()])].filter(
    (form) => [...form].length === 1,
  );
  return cases.length > 1 ? `[${cases.join('')}]` : escapeRegex(char);
}

export function byName(name: string, caseSensitive: boolean, rule: Rule): FieldName {
  const spelt = withoutSeparators(caseSensitive ? name : name.toLowerCase()).trim();
  if (!spelt) throw new ConfigError('the field name is empty', { fix: 'name a field, such as "password"' });
  const parts = spelt.split('*');
  const tail = [...(parts.findLast(Boolean) ?? '')].slice(-ENDING_LENGTH).map(inEitherCase).reverse();
  return {
    rule,
    isExact: parts.length === 1,
    ending: tail.length && spelt.endsWith('*') ? ['[^=:]{0,128}', ...tail] : tail,
    matches(_name, bare, folded) {
      const candidate = caseSensitive ? bare : folded;
      return parts.length === 1 ? candidate === spelt : matchesGlob(candidate, parts);
    },
  };
}

export function byRegex(regex: Regex, timeoutMs: number, rule: Rule): FieldName {
  const search = new Search([regex], [rule.name]);
  return {
    rule,
    isExact: false,
    ending: [],
    matches: (name) => search.find(name, new Budget(timeoutMs)).length > 0,
  };
}

/** A lookbehind reads from right to left, so endings that share their last letters share a branch. */
function asTree(endings: readonly (readonly string[])[]): string {
  if (endings.some((ending) => !ending.length)) return '';
  const branches = [...new Set(endings.map(([last]) => last))].map((last) => {
    const before = asTree(endings.filter((ending) => ending[0] === last).map((ending) => ending.slice(1)));
    return before ? `${before}[-_]*${last}` : last;
  });
  return branches.length > 1 ? `(?:${branches.join('|')})` : branches[0];
}

/** The last name of a flat key such as `db.password` or `user[password]`. */
const LAST_NAME = /[.[]([^.[\]]{1,128})\]?$/;

export class Fields {
  readonly endings: string;
  private readonly names: readonly FieldName[];
  private readonly cache = new KeyCache<Rule | null>();

  /** An exact name beats a glob or a regex, and otherwise the later rule wins, so that a policy can amend a preset. */
  constructor(names: readonly FieldName[]) {
    this.names = names.toReversed().sort((a, b) => Number(b.isExact) - Number(a.isExact));
    this.endings = asTree(names.map(({ ending }) => ending));
  }

  lookUp(key: string): Rule | undefined {
    const last = LAST_NAME.exec(key)?.[1];
    return this.whole(key) ?? (last === undefined ? undefined : this.whole(last));
  }

  /** `lookUp`, remembered. Only what looks like a name is kept, since a key can itself be a secret. */
  readonly ruleFor = (key: string): Rule | undefined => {
    let rule = this.cache.get(key);
    if (rule === undefined) {
      rule = this.lookUp(key) ?? null;
      if (/^[A-Za-z_-]{1,32}$/.test(key)) this.cache.set(key, rule);
    }
    return rule ?? undefined;
  };

  private whole(name: string): Rule | undefined {
    const bare = withoutSeparators(name);
    const folded = bare.toLowerCase();
    return this.names.find((field) => field.matches(name, bare, folded))?.rule;
  }
}
