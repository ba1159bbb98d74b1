// An object under a secret's name may only tell of one: { status: 'expired' }, a coin, a schema, a locked package.
import { oneOf } from '../../support/matching';
import { ownValue } from '../../support/objects';
import type { Mention } from '../../text/names';
import { words } from '../names/context';
import { looksLikeKey } from '../shapes';
import { isHarmlessLink } from './links';

const DESCRIBING = new RegExp(
  `(?:^| )${oneOf(`
    status state type kind name symbol decimals logprob version specifier description title format scopes? length count
    total enabled required nullable optional algorithm alg provider mode method reason at expires expiry ttl age
    chain network address path domain site ref currency amount
  `)}$|^(?:chain id|expires in)$`,
);
/** Settings whose value is a number or a duration. */
const MEASURE = new RegExp(
  `(?:^| )${oneOf(`
    min max minimum maximum limit size timeout lifetime duration interval period window leeway tolerance attempts retries
    rounds cost iterations ms seconds minutes hours days remaining
  `)}(?: |$)`,
);
/** Settings whose value is a word or a link. */
const CHOICE =
  /(?:^| )(?:in|scheme|strategy|policy|storage|source|location|region|encoding|issuer|audience|preference|usage)$/;
const ADDRESS = /(?:^| )(?:url|uri|endpoint|href|issuer|audience)$/;
/** With one of these, the object is a model's token or a package, whatever else it has. */
const TELLING = /^(?:logprob|integrity|resolved)$/;
const MAX_VALUES = 48;

const isPlainData = (value: object): boolean =>
  Array.isArray(value) || Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;

function describes(key: string, value: string | number): boolean {
  const [name, text] = [words(key).join(' '), String(value)];
  return (
    (DESCRIBING.test(name) && !looksLikeKey(value)) ||
    (MEASURE.test(name) && /^\d{1,10} ?[a-z]{0,7}$/.test(text)) ||
    (CHOICE.test(name) && /^[A-Za-z][A-Za-z_-]{0,14}\d?$/.test(text)) ||
    (ADDRESS.test(name) && isHarmlessLink(key, text))
  );
}

function isDescription(data: object): boolean {
  const queue: (readonly [key: string, value: unknown])[] = [['', data]];
  for (const [key, value] of queue) {
    if (value === null || value === undefined || value === '' || typeof value === 'boolean') continue;
    if (typeof value !== 'object') {
      const isText = typeof value === 'string' || typeof value === 'number';
      if (!isText || !describes(key, value)) return false;
      continue;
    }
    if (!isPlainData(value) || (Array.isArray(value) && value.length > MAX_VALUES)) return false;
    const keys = Object.keys(value);
    if (keys.some((name) => TELLING.test(name))) continue;
    if (queue.length + keys.length > MAX_VALUES) return false;
    for (const name of keys) {
      const property = Object.getOwnPropertyDescriptor(value, name)!;
      if (property.get) return false;
      queue.push([Array.isArray(value) ? key : name, property.value]);
    }
  }
  return true;
}

const PRINTED_MEMBER = /["']?([\w$-]+)["']?: *(?:"([^"\\]*)"|'([^'\\]*)'|([^\s,{}[\]"']*))/g;

/** The members of a small object as JSON, YAML or util.inspect print it, unless anything else stands in it. */
function printedMembers(text: string): object | undefined {
  if (text.length > 512 || !/^\{|\n|^[\w-]+: /.test(text)) return undefined;
  if (/[^\s,{}[\]]/.test(text.replace(PRINTED_MEMBER, ''))) return undefined;
  return [...text.matchAll(PRINTED_MEMBER)].map(([, key, double, single, bare]) => ({
    [key]: double ?? single ?? (/^(?:true|false|null)$/.test(bare) ? null : bare),
  }));
}

/** `{ secure: true }`, or nothing at all. */
const hasOnlySwitches = (data: object): boolean =>
  Object.keys(data).every((key) => typeof ownValue(data, key) === 'boolean');

export function onlyDescribes({ name, value, before }: Mention): boolean {
  const data = typeof value === 'string' && before !== undefined ? printedMembers(value) : value;
  if (typeof data !== 'object' || data === null) return false;
  // These are keyed by names that anyone may choose, such as "state".
  const isKeyedFreely =
    /(?:cookies|secrets|passwords|keys)$/i.test(name) && !Array.isArray(value) && !('version' in data);
  return isKeyedFreely ? hasOnlySwitches(data) : isDescription(data);
}
