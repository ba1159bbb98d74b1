// Field names: whole names at any depth, whatever their case and separators.
import { ConfigError } from '../errors';
import { escapeRegex } from '../regex/parse';
import { Budget } from '../regex/search/budget';
import { Search } from '../regex/search/search';
import type { Regex } from '../regex/tree/ast';
import { lazy } from '../support/lazy';
import { endOf } from '../support/matching';
import type { Field, Mention, NameEndings, NameRule } from '../text/names';
import type { Rule } from '../text/span';
import { KeyCache } from './key-cache';

/** A key in the forms that names are compared in. */
interface Spellings {
  readonly name: string;
  /** `API_Key` is `APIKey` when bare, and `apikey` when folded. */
  readonly bare: string;
  readonly folded: string;
  /** The key's last words and numbers, in lower case: `apiKey2` gives `api key 2`. */
  readonly words: () => string;
  /** The same without spaces: `apikey2`. */
  readonly joinedWords: () => string;
}

export interface FieldName {
  readonly rule: Rule;
  readonly isExact: boolean;
  /** For each way in which the name can end, regexes for its last characters, last first, to find it in text. */
  readonly endings: readonly (readonly string[])[];
  /** The `lastOf` of every key that this name matches: `d` for `password`. A regex or `token*` has none. */
  readonly last?: string;
  /** Only a name hint has these. Every key that it matches holds one of them, unless the list is empty. */
  readonly stems?: readonly string[];
  /** A preset's test of whether the value under a matching key is a secret. */
  readonly testFor?: (name: string) => (mention: Mention) => boolean;
  matches(key: Spellings): boolean;
}

const withoutSeparators = (name: string): string => name.replace(/[-_]/g, '');
const wordsOf = (name: string): string =>
  (name.slice(-96).match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? []).join(' ').toLowerCase();
/** The last character of a folded key, or '' if that is not ASCII, which keeps `byLast` small. */
const lastOf = (folded: string): string =>
  folded.charCodeAt(folded.length - 1) < 0x80 ? folded.slice(-1) : '';
/** Enough to tell `authorization` from `duration`; more only makes the regex slower to compile. */
const ENDING_LENGTH = 9;

export const endsInWords = ({ words }: Spellings, regex: RegExp): boolean =>
  endOf(regex, words(), words().length) !== -1;

export function matchesGlob(name: string, parts: readonly string[]): boolean {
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

/** The lower case of the Turkish `İ` is an `i` and a dot. */
const LETTER = /i\u0307|./gsu;

function inEitherCase(char: string): string {
  if (char === 'i\u0307') return '(?:İ|[iI]\u0307)';
  const cases = [...new Set([char, char.toLowerCase(), char.toUpperCase()])].filter(
    (form) => [...form].length === 1,
  );
  return cases.length > 1 ? `[${cases.join('')}]` : escapeRegex(char);
}

/** The ending of a name or glob without separators. `anything` is the regex for a star at its end. */
export function endingOf(glob: string, anything = '[^=:]{0,128}'): string[] {
  const tail = (glob.split('*').findLast(Boolean)?.match(LETTER) ?? [])
    .slice(-ENDING_LENGTH)
    .map(inEitherCase)
    .reverse();
  return tail.length && glob.endsWith('*') ? [anything, ...tail] : tail;
}

export function byName(name: string, caseSensitive: boolean, rule: Rule): FieldName {
  const spelt = withoutSeparators(caseSensitive ? name : name.toLowerCase()).trim();
  if (!spelt) throw new ConfigError('the field name is empty', { fix: 'name a field, such as "password"' });
  const parts = spelt.split('*');
  return {
    rule,
    isExact: parts.length === 1,
    endings: [endingOf(spelt)],
    last: spelt.endsWith('*') ? undefined : lastOf(spelt.toLowerCase()),
    matches({ bare, folded }) {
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
    endings: [[]],
    matches: ({ name }) => search.find(name, new Budget(timeoutMs)).length > 0,
  };
}

/** What may stand between the letters of a name. */
const BETWEEN = '[-_ ]*';

/** A lookbehind reads from right to left, so endings that share their last letters share a branch. */
function asTree(endings: readonly (readonly string[])[]): string {
  if (endings.some((ending) => !ending.length)) return '';
  const branches = [...new Set(endings.map(([last]) => last))].map((last) => {
    const before = asTree(endings.filter((ending) => ending[0] === last).map((ending) => ending.slice(1)));
    return before ? before + BETWEEN + last : last;
  });
  return branches.length > 1 ? `(?:${branches.join('|')})` : branches[0];
}

/** The last name of a flat key such as `db.password` or `user[password]`. */
const LAST_NAME = /[.[]([^.[\]]{1,128})\]?$/;

export class FieldRules {
  readonly endings: NameEndings;
  private readonly names: readonly FieldName[];
  private readonly hints: readonly FieldName[];
  private readonly hintsWithoutStems: readonly FieldName[];
  /** A single test rules out the other hints for nearly every key. */
  private readonly anyStem: RegExp;
  private readonly byLast = new Map<string, readonly FieldName[]>();
  private readonly cache = new KeyCache<Field | null>();

  /** An exact name beats a glob or a regex, and otherwise the later rule wins, so that a policy can amend a preset. */
  constructor(names: readonly FieldName[]) {
    const ranked = names.toReversed().sort((a, b) => Number(b.isExact) - Number(a.isExact));
    this.names = ranked.filter(({ stems }) => !stems);
    this.hints = ranked.filter(({ stems }) => stems);
    this.hintsWithoutStems = this.hints.filter(({ stems }) => !stems!.length);
    this.anyStem = new RegExp([...new Set(this.hints.flatMap(({ stems }) => stems!))].join('|'));
    const all = names.flatMap(({ endings }) => endings);
    this.endings = {
      source: () => asTree(all),
      rows: () => all.map((ending) => ending.toReversed().map((part, at) => (at ? BETWEEN + part : part))),
    };
  }

  lookUp(key: string): Field | undefined {
    const last = LAST_NAME.exec(key)?.[1];
    const whole = this.rulesFor(key);
    const rules = last === undefined ? whole : [...whole, ...this.rulesFor(last)];
    return rules.length ? rules.sort((a, b) => Number(!!a.isHint) - Number(!!b.isHint)) : undefined;
  }

  /** `lookUp`, remembered. Only what looks like a name is kept, since a key can itself be a secret. */
  readonly fieldOf = (key: string): Field | undefined => {
    let field = this.cache.get(key);
    if (field === undefined) {
      field = this.lookUp(key) ?? null;
      if (/^[A-Za-z_ -]{1,32}$/.test(key)) this.cache.set(key, field);
    }
    return field ?? undefined;
  };

  /** Data can have any number of different keys, so a key is compared only with names of the same last character. */
  private namesEndingIn(last: string): readonly FieldName[] {
    let names = this.byLast.get(last);
    if (!names) this.byLast.set(last, (names = this.names.filter((name) => (name.last ?? last) === last)));
    return names;
  }

  private rulesFor(name: string): NameRule[] {
    const bare = withoutSeparators(name);
    const words = lazy(() => wordsOf(name));
    const joinedWords = lazy(() => words().replaceAll(' ', ''));
    const key = { name, bare, folded: bare.toLowerCase(), words, joinedWords };
    const rules: NameRule[] = [];
    const names = this.namesEndingIn(lastOf(key.folded));
    const hasStem = this.hints.length > 0 && this.anyStem.test(joinedWords());
    for (const field of names.concat(hasStem ? this.hints : this.hintsWithoutStems)) {
      if (!field.matches(key)) continue;
      rules.push({ rule: field.rule, isSecret: field.testFor?.(name), isHint: !!field.stems });
      if (!field.testFor) break;
    }
    return rules;
  }
}
