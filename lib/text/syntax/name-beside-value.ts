// Records that give a name in one member and its value in another, as { name: 'DB_PASSWORD', value: '…' } does.
import { eachMatch, matchAt, oneOf } from '../../support/matching';
import { ownValue } from '../../support/objects';
import type { NameSearch, Syntax } from './name-search';
import type { Pair } from './pair';
import { boundColumns, isParameterKey } from './sql-parameters';
import { valueAfter } from './value-extent';

const NAME_KEY = oneOf(`
  (?:parameter|output|option|header|field|property|attribute|variable|column)_?(?:name|key)
  name key path param field label property header column attribute variable loc instancePath
`);
const VALUE_KEY = oneOf(`
  (?:parameter|output|header|field|string|rejected|invalid|attempted|default|original|current|old|new)_?value
  values? val input
`);
const IS_NAME_KEY = new RegExp(`^${NAME_KEY}$`, 'i');
const IS_VALUE_KEY = new RegExp(`^${VALUE_KEY}$`, 'i');
const MAX_MEMBERS = 64;

/** Whether the other members of an object may name the member with this key. */
export const mayBeNamedBeside = (key: string): boolean => IS_VALUE_KEY.test(key) || isParameterKey(key);

function nameIn(key: string, value: unknown, isPatch = false): string | undefined {
  // Parameter Store flags a secret with `Type: 'SecureString'`, and Terraform with `sensitive: true`.
  if (value === 'SecureString' || (value === true && /^(?:sensitive|(?:is_?)?secret)$/i.test(key)))
    return 'secret';
  const name: unknown = IS_NAME_KEY.test(key) && (Array.isArray(value) ? value.at(-1) : value);
  // `path: '/password'` names a field in a JSON Patch. Elsewhere it is the path of a request.
  if (typeof name !== 'string' || name.length > 256 || (key === 'path' && name[0] === '/' && !isPatch))
    return undefined;
  return name.slice(name.lastIndexOf('/') + 1);
}

/** The names that an object's other members give to the member with this key. No getter is run. */
export function namesBeside(key: string, value: unknown, holder: object): string[] {
  // Parameters in a list are named one by one.
  if (!IS_VALUE_KEY.test(key))
    return Array.isArray(value) ? [] : [...(boundColumns(holder)?.values() ?? [])].flat();
  return Object.keys(holder)
    .slice(0, MAX_MEMBERS)
    .flatMap((other) => nameIn(other, ownValue(holder, other), 'op' in holder) || []);
}

const SEPARATOR = String.raw`(?<quote>\\{0,3}["'])?(?<gap> ?)(?<separator>=>|[:=])`;
const PART = new RegExp(
  [
    String.raw`(?<![\w.-])(?:(?<key>${NAME_KEY}|type)|(?<valueKey>${VALUE_KEY}))${SEPARATOR}`,
    String.raw`(?<![=-])>|[{}<]|\n[ \t]{0,64}(?:- |\r?\n)`,
  ].join('|'),
  'gi',
);
/** Captures a name. Of a list such as `['body', 'password']`, it captures the last item. */
const NAME = /(?: ?\[(?:[^[\],]{1,160},){0,8})?[\s[\\"']{0,64}([\p{L}\p{N}_./$-]{1,128})/uy;
const XML_PROPERTY = /<(name|key)>([^<>]{1,128})<\/\1>\s{0,256}<(?:value|string)>([^<]+)/gi;
/** Members further apart than this belong to different things. */
const RECORD_LENGTH = 256;

/** Such records in YAML, XML and dumps. A record ends at a brace, a tag or an item, or where a key comes again. */
function findRecords(search: NameSearch): void {
  const { text } = search;
  const names = new Map<string, string>();
  let [values, lastAt, doneUntil]: [Pair[], number, number] = [[], 0, 0];
  function endRecord(): void {
    const known = [...names.values()].filter((name) => name && search.names(name));
    for (const pair of known.length ? values : []) {
      const value = pair.end > doneUntil && valueAfter(search, pair);
      if (value && known.some((name) => search.hide(name, value))) doneUntil = value.end;
    }
    names.clear();
    values = [];
  }
  eachMatch(PART, text, ({ groups, index }, end) => {
    const { key, valueKey, quote = '', gap, separator } = groups!;
    if (!separator || names.has(key) || index - lastAt > RECORD_LENGTH) endRecord();
    lastAt = end;
    if (valueKey)
      values.push({ name: valueKey, nameStart: index, quote, isSpaced: gap !== '', separator, end });
    else if (key) names.set(key, nameIn(key, matchAt(NAME, text, end)?.[1]) ?? '');
  });
  endRecord();
  eachMatch(XML_PROPERTY, text, ({ 2: name, 3: value }, end) =>
    search.hide(name, { start: end - value.length, end }),
  );
}

export const nameBesideValue: Syntax = {
  marker: /(?:val(?:ues?)?|input)\\{0,3}["']? ?[:=>]|<string>/i,
  cue: /SecureString|ensitive"|[Ss]ecret"/,
  find: findRecords,
};
