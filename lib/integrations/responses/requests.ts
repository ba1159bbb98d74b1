// Named fields of a request: tokens become values, and values become SecretStrings.
import { type Keyring, keysOf } from '../../crypto/keyring';
import { SecretString } from '../../crypto/secret-string';
import { FieldRules, byName } from '../../data/fields';
import { refuseUnknownKeys, within } from '../../errors';
import { FOUR_STARS } from '../../strategies/mask';
import { revealWith } from '../../strategies/token';
import { type Bag, isPlain, put } from '../../support/objects';

export interface RequestOptions {
  /** Needed for `secrets` and `tokens`. */
  readonly keyring?: Keyring;
  /** Fields of the body, query and path that handlers get as `SecretString`s, and responses give back as text. */
  readonly secrets?: readonly string[];
  /** Fields of the body, query and path in which a token is turned back into its value. */
  readonly tokens?: readonly string[];
}

export const REQUEST_PARTS = ['body', 'query', 'params'] as const;

export interface RequestFields {
  readonly revealTokens?: (data: unknown) => unknown;
  readonly sealSecrets?: (data: unknown) => unknown;
  /** The plain value of a secret that a response may give back; any other value as it is. */
  readonly unseal?: (value: unknown, key: string) => unknown;
}

function matcherOf(option: string, names: readonly string[]): (key: string) => boolean {
  const rule = { kind: 'field', name: option, mask: FOUR_STARS } as const;
  const fields = within(
    [option],
    () => new FieldRules([names].flat().map((name) => byName(name, false, rule))),
  );
  return (key) => fields.fieldOf(key) !== undefined;
}

/** Parsers give their objects a prototype of their own, or none. */
const isParsed = (data: object): boolean =>
  data.constructor === Object || !('hasOwnProperty' in data) || isPlain(data);

/** A copy in which `change` has been at each simple value under one of the names. */
function mapNamed(
  data: unknown,
  isNamed: (key: string) => boolean,
  change: (value: unknown) => unknown,
  isInside = false,
): unknown {
  if (typeof data !== 'object' || data === null) return isInside ? change(data) : data;
  if (Array.isArray(data)) return data.map((item) => mapNamed(item, isNamed, change, isInside));
  if (!isParsed(data)) return data;
  const copy = Object.create(Object.getPrototypeOf(data)) as Bag;
  for (const [key, value] of Object.entries(data))
    put(copy, key, mapNamed(value, isNamed, change, isInside || isNamed(key)));
  return copy;
}

function secretFields(names: readonly string[], keyring: Keyring): RequestFields {
  const isNamed = matcherOf('secrets', names);
  const sealed = new WeakSet<object>();
  const numbers = new WeakSet<object>();
  function seal(value: unknown): unknown {
    if (typeof value !== 'string' && typeof value !== 'number') return value;
    // Through UTF-8, since a client can send half a surrogate pair.
    const secret = new SecretString(Buffer.from(String(value)).toString(), keyring);
    sealed.add(secret);
    if (typeof value === 'number') numbers.add(secret);
    return secret;
  }
  return {
    sealSecrets: (data) => mapNamed(data, isNamed, seal),
    // The application's own secrets, under other names, stay hidden.
    unseal: (value, key) =>
      value instanceof SecretString && (sealed.has(value) || isNamed(key))
        ? (numbers.has(value) ? Number : String)(value.reveal())
        : value,
  };
}

export function requestFields(options: RequestOptions): RequestFields {
  refuseUnknownKeys(options, ['keyring', 'secrets', 'tokens']);
  const { keyring, secrets = [], tokens = [] } = options;
  if (!secrets.length && !tokens.length) return {};
  const keys = keysOf(keyring);
  const isToken = tokens.length ? matcherOf('tokens', tokens) : undefined;
  return {
    ...(secrets.length && secretFields(secrets, keyring!)),
    revealTokens:
      isToken && ((data) => mapNamed(data, isToken, (value) => revealWith([keys], value) ?? value)),
  };
}
