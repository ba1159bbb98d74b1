// Lets a partial mask or a user's function see what the other rules find inside the value that it was given.
import type { OtherRules } from '../strategies/mask';
import { isObject } from '../support/objects';
import { Call, type Searched } from './call';
import { type Rule, Span, namesValue } from './span';

const hasWords = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);

const findsOf = ({ edits }: Searched): Span[] => edits.filter(({ rule }) => rule.mask.kind !== 'none');

/** `ann@example.com` and `<ann@example.com>` are one find. `mail ann@example.com` is a longer value. */
function isOneFind(searched: Searched): boolean {
  const [{ plain }, finds] = [searched, findsOf(searched)];
  return (
    finds.length === 1 && !hasWords(plain.slice(0, finds[0].start)) && !hasWords(plain.slice(finds[0].end))
  );
}

/** Undefined if the rule's mask shows no part of a value. `maskObject` masks an object or a list under `key`. */
export function otherRulesFor(
  rule: Rule,
  key: string,
  call: Call,
  maskObject: (value: object) => unknown = (value) => value,
): OtherRules | undefined {
  if (!namesValue(rule) || (rule.mask.kind !== 'partial' && rule.mask.kind !== 'custom')) return undefined;
  const search = (value: unknown): Searched => call.searchValue(String(value), key);
  return {
    starred(text) {
      const searched = search(text);
      if (!searched.edits.length || isOneFind(searched)) return text;
      // Stars in the place of a JSON value would take its quotes, and a `replace` rule has chosen its own text.
      if (
        searched.stageCount > 1 ||
        searched.edits.some(({ isToken, rule }) => isToken || rule.kind === 'replace')
      )
        return searched.masked;
      let starred = '';
      for (const { start, end } of findsOf(searched))
        starred += searched.plain.slice(starred.length, start) + '*'.repeat(end - start);
      return starred + searched.plain.slice(starred.length);
    },
    masked(value) {
      if (!isObject(value)) {
        const searched = search(value);
        return searched.masked === String(value) || isOneFind(searched) ? value : searched.masked;
      }
      const masked = maskObject(value);
      if (!Array.isArray(value) || !Array.isArray(masked) || masked.length !== value.length) return masked;
      // A list of addresses is several values, each of which may be one find.
      const isWholeFind = (at: number): boolean => !isObject(value[at]) && isOneFind(search(value[at]));
      return masked.map((item, at) => (item !== value[at] && isWholeFind(at) ? value[at] : item));
    },
  };
}
