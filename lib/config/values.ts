// The known values of a policy, read from its code and from the environment.
import { FieldRules, matchesGlob } from '../data/fields';
import { looksLikeKey } from '../detectors/shapes';
import { urlCredentials } from '../detectors/kinds/url-credentials';
import { ConfigError, within } from '../errors';
import { compileMask } from '../strategies/compile';
import { FOUR_STARS, type Mask } from '../strategies/mask';
import type { MaskSpec } from '../strategies/mask-spec';
import { unescape } from '../text/escapes';
import { type Secret, isSecret, textOf } from '../text/known/secrets';
import { ruleOf } from '../text/names';
import type { Rule } from '../text/span';
import { UNSCANNED } from '../text/scan';
import { NamedValues } from '../text/syntax/named-values';
import { type Layer, resolvePolicy } from './resolve';
import { eachItem, fieldRules } from './rules';

export interface KnownValue {
  readonly text: string;
  readonly rule: Rule;
  /** Says where it came from, and never what it is. */
  readonly label: string;
}

interface Entry {
  readonly env?: string;
  readonly value?: Secret;
  readonly name?: string;
  readonly mask?: MaskSpec;
}

const VARIABLE = /^[A-Z][A-Z\d]*(?:_[A-Z\d*]+)+$/;
const URL_LOGIN = /:\/\/([^\s:/]*?)(?::((?:(?!:\/\/)\S)+))?@(?![^\s/]*@)/g;
const SCHEME = /^(?:Bearer|Basic|Token|Bot) (\S+)$/i;

function ofVariable(name: string, text: string, mask: Mask, part = 'value of'): KnownValue {
  return { text, rule: { kind: 'value', name: `value ${name}`, mask }, label: `the ${part} ${name}` };
}

function variablesNamed(glob: string): [string, string][] {
  if (glob.includes('*')) {
    return Object.entries(process.env as Record<string, string>).filter(([name]) =>
      matchesGlob(name, glob.split('*')),
    );
  }
  const text = process.env[glob];
  if (typeof text === 'string') return [[glob, text]];
  // Whoever wrote { env: process.env.KEY } has put the secret here.
  const isName = /^[A-Z_][A-Z\d_]*$|^[a-z_]+$/.test(glob) && !Object.values(process.env).includes(glob);
  throw new ConfigError(
    isName ? `the environment variable ${glob} is not set` : '"env" names no variable that is set',
    {
      fix: 'set it before the policy is loaded, or end the name with * if it may be missing',
    },
  );
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function credentialsInUrls(value: string): string[] {
  // The detector has to spare what may be a port, which a variable's URL need not.
  const found = [...value.matchAll(URL_LOGIN)].flatMap(([, user, password]) => [
    ...(looksLikeKey(user) ? [user] : []),
    ...(password ? [password] : []),
  ]);
  urlCredentials.find(value, '', (start, end) => void found.push(value.slice(start, end)), UNSCANNED);
  return found.flatMap((text) => [text, decoded(text)]);
}

/** ODBC puts a value in braces, and doubles those that close. */
const withoutBraces = (text: string): string => /^\{(.+)\}$/s.exec(text)?.[1].replaceAll('}}', '}') ?? text;

/** The variables that the default rules would hide, and the passwords inside the others. */
function ofEnvironment(mask: Mask): KnownValue[] {
  const fields = new FieldRules(fieldRules(resolvePolicy(undefined), Infinity));
  const pairs = new NamedValues(fields.endings, fields.fieldOf);
  return Object.entries(process.env as Record<string, string>).flatMap(([name, value]) => {
    const isSecretName = ruleOf(fields.lookUp(name), { name, value }) !== undefined;
    const inPairs = (pairs.find(value) ?? [])
      .map(({ start, end, escapes }) => unescape(value.slice(start, end), escapes))
      .flatMap((text) => [text, withoutBraces(text)]);
    const afterScheme = (isSecretName && SCHEME.exec(value)?.slice(1)) || [];
    return [
      ...(isSecretName ? [ofVariable(name, value, mask)] : []),
      ...[...new Set([...credentialsInUrls(value), ...inPairs, ...afterScheme])].map((text) =>
        ofVariable(name, text, mask, 'password in'),
      ),
    ];
  });
}

export function knownValues(layers: readonly Layer[], fallback = FOUR_STARS): KnownValue[] {
  const listed = eachItem(layers, 'values', (item, origin): KnownValue[] => {
    const { env, value, name, mask: spec } = (isSecret(item) ? { value: item } : item) as Entry;
    if ((env === undefined) === (value === undefined))
      throw new ConfigError('a known value has either "env" or "value"', { fix: 'give one of the two' });
    if (origin.layer.document && typeof item === 'string' && VARIABLE.test(item))
      throw new ConfigError('a string here is the secret itself, not the name of a variable', {
        fix: 'write { "env": "NAME" }',
      });
    const mask = spec === undefined ? fallback : within(['mask'], () => compileMask(spec));
    const found =
      env === undefined
        ? [
            {
              text: textOf(value!),
              rule: { kind: 'value', name: origin.name, mask } as const,
              label: name ?? origin.name,
            },
          ]
        : variablesNamed(env).map(([variable, text]) => ofVariable(variable, text, mask));
    return name === undefined ? found : found.map((one) => ({ ...one, rule: { ...one.rule, name } }));
  }).flat();
  const all = layers.some(({ preset }) => preset?.readsEnvironment)
    ? [...ofEnvironment(fallback), ...listed]
    : listed;
  // The last mention of a value decides its mask, and `none` takes it out.
  const masks = new Map(all.map(({ text, rule }) => [text, rule.mask]));
  const exempt = new Set(listed.filter(({ rule }) => rule.mask.kind === 'none').map(({ rule }) => rule.name));
  return all.filter(({ text, rule }) => masks.get(text)!.kind !== 'none' && !exempt.has(rule.name));
}
