// An object under a secret's name may only tell of one: { status: 'expired' }, a coin, a schema, a locked package.
import { oneOf } from '../support/matching';
import type { Mention } from '../text/names';
import { words } from './context';
import { looksLikeKey } from './key-like';

const DESCRIBING = new RegExp(
  `(?:^| )${oneOf(`
    status state type kind name symbol decimals logprob version specifier description title format scopes? length count
    total enabled required nullable optional algorithm alg provider mode method reason at expires expiry ttl age
    chain network address path domain site ref currency amount
  `)}$|^(?:chain id|expires in)$`,
);
/** With one of these, the object is a model's token or a package, whatever else it has. */
const TELLING = /^(?:logprob|integrity|resolved)$/;
const MAX_VALUES = 48;

const isPlainData = (value: object): boolean =>
  Array.isArray(value) || Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;

function isDescription(data: object): boolean {
  const queue: (readonly [key: string, value: unknown])[] = [['', data]];
  for (const [key, value] of queue) {
    if (value === null || value === undefined || value === '' || typeof value === 'boolean') continue;
    if (typeof value !== 'object') {
      const isText = typeof value === 'string' || typeof value === 'number';
      if (!isText || !DESCRIBING.test(words(key).join(' ')) || looksLikeKey(value)) return false;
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

export function onlyDescribes({ name, value, before }: Mention): boolean {
  const data = typeof value === 'string' && before !== undefined ? printedMembers(value) : value;
  if (typeof data !== 'object' || data === null) return false;
  // These are keyed by names that anyone may choose, such as "state".
  const isKeyedFreely =
    /(?:cookies|secrets|passwords|keys)$/i.test(name) && !Array.isArray(value) && !('version' in data);
  return isKeyedFreely ? Object.keys(data).length === 0 : isDescription(data);
}
