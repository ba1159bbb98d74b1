// What people pass in the place of a policy, or after it. Each error shows the call that they meant.
import { ConfigError } from '../errors';
import { type Bag, hasMethods, isMap, isObject } from '../support/objects';
import { isPreset, isUrl, namesFile } from './sources';

/** The options of winston's `format.json()`. */
const JSON_OPTIONS = [
  'space',
  'replacer',
  'bigint',
  'circularValue',
  'deterministic',
  'maximumBreadth',
  'maximumDepth',
];

const isLogger = (value: unknown): boolean => hasMethods(value, 'log', 'add');
export const isFormat = (value: unknown): boolean => hasMethods(value, 'transform');

/** `format.simple`, and any other result of `format(transform)`. */
const isFormatFactory = (value: unknown): boolean => typeof value === 'function' && 'Format' in value;

/** What `import * as policy` gives, from Node or from a compiler. */
const isModule = (value: unknown): boolean =>
  isObject(value) && 'default' in value && (value[Symbol.toStringTag] === 'Module' || !!value.__esModule);

const isBaseName = (value: unknown): boolean =>
  isPreset(value) || isUrl(value) || (typeof value === 'string' && /\.(?:jsonc?|ya?ml)$/i.test(value));

/** A file or a preset, as an item of `extends`. There, a file with no extension needs a `./`. */
function asBase(name: string | URL): string {
  if (typeof name !== 'string' || name.includes('://')) return 'url';
  const base = isPreset(name) || /[./\\]/.test(name) ? name : `./${name}`;
  return `'${base.replace(/['\\]/g, '\\$&')}'`;
}

/** The source of a policy that has all of the reader's `policy`, and `addition` too. */
function keeping(policy: unknown, addition: string): string {
  if (policy === undefined) return `{ ${addition} }`;
  return `{ ${namesFile(policy) ? `extends: [${asBase(policy)}]` : '...policy'}, ${addition} }`;
}

const jsonOptionsIn = (value: unknown): string[] =>
  isObject(value) ? JSON_OPTIONS.filter((key) => Object.hasOwn(value, key)) : [];

/** `layout: format.json({ space: 2 })`. A text or a function is shown by its key alone. */
function jsonLayout(options: Bag): string {
  const shown = jsonOptionsIn(options).map((key) =>
    ['number', 'boolean'].includes(typeof options[key]) ? `${key}: ${options[key]}` : key,
  );
  return `layout: format.json({ ${shown.join(', ')} })`;
}

const FORMAT_AS_LAYOUT = 'as in mask({ layout: format.simple() })';

type Slip = readonly [fits: (given: unknown) => boolean, what: string, fix: string];

/** The first that fits is reported. */
const NOT_POLICIES: readonly Slip[] = [
  [isLogger, 'a logger', 'write maskLogger(logger, policy), or createLogger({ format: mask(policy) })'],
  [
    (given) => isFormat(given) && 'masker' in (given as Bag),
    'a mask() format',
    'use it as it is, or pass the policy that it was made from',
  ],
  [isFormat, 'a winston format', `make it the policy's layout, ${FORMAT_AS_LAYOUT}`],
  [isFormatFactory, 'an uncalled winston format', `call it, and make it the layout, ${FORMAT_AS_LAYOUT}`],
  [
    (given) => typeof given === 'function',
    'a function',
    `pass the policy that it returns; a winston format is the layout, ${FORMAT_AS_LAYOUT}`,
  ],
  [(given) => hasMethods(given, 'explain'), 'a masker', 'pass the policy that it was made from'],
  [(given) => hasMethods(given, 'then'), 'a promise', 'await it first'],
  [ArrayBuffer.isView, 'the content of a file', 'pass the path of the file, or the parsed object'],
  [(given) => given instanceof RegExp, 'a RegExp', 'write { "patterns": [regex] }'],
  [
    (given) => Array.isArray(given) && given.length > 0 && given.every(isBaseName),
    'a list of presets or files',
    'write { "extends": [...] }',
  ],
  [Array.isArray, 'a list', 'write { "patterns": [...] } or { "fields": [...] }'],
  [isModule, 'a module', 'pass its default export: module.default'],
];

function refuseOtherThings(given: unknown): void {
  const slip = NOT_POLICIES.find(([fits]) => fits(given));
  if (slip) throw new ConfigError(`a policy is an object, and this is ${slip[1]}`, { fix: slip[2] });
}

/** Throws if `given` is plainly something other than a policy. `file` is the one that it was read from. */
export function refuseNonPolicy(given: unknown, file?: string): void {
  refuseOtherThings(given);
  const options = jsonOptionsIn(given);
  if (!options.length) return;
  const hasOtherKeys = Object.keys(given as Bag).length > options.length;
  const policy = keeping(file ?? (hasOtherKeys ? given : undefined), jsonLayout(given as Bag));
  throw new ConfigError(`"${options[0]}" is an option of format.json(), and no key of a policy`, {
    path: [options[0]],
    fix: `${file || hasOtherKeys ? 'take it out of the policy, and ' : ''}write mask(${policy})`,
  });
}

/** `policies.map(mask)` passes an index and the list, `Array.from` an index, and `mapValues` a key and the object. */
function isFromIteration(first: unknown, [key, collection]: readonly unknown[]): boolean {
  if (!isObject(collection)) return typeof key === 'number' && collection === undefined;
  return (
    typeof key === 'number' || (isMap(collection) ? collection.get(key) : collection[key as string]) === first
  );
}

const saysNothing = (value: unknown): boolean =>
  value === undefined ||
  value === null ||
  (isObject(value) && value.constructor === Object && !Object.keys(value).length);

/** The first of the `further` arguments of a call that its author meant to have an effect. */
export const ignoredArgument = (first: unknown, further: readonly unknown[]): unknown =>
  isFromIteration(first, further) ? undefined : further.find((value) => !saysNothing(value));

/** Writes the call that a cure shows, around the source of a policy. */
type ShowCall = (policy: string) => string;

function cureFor(policy: unknown, ignored: unknown, call: ShowCall): string {
  if (isFormat(ignored) || isFormatFactory(ignored))
    return `make the format the policy's layout, as in ${call(keeping(policy, 'layout: format.simple()'))}`;
  if (jsonOptionsIn(ignored).length) {
    const hasOtherKeys = Object.keys(ignored as Bag).length > jsonOptionsIn(ignored).length;
    const others = hasOtherKeys ? ', and move its other keys into that policy' : '';
    return `write ${call(keeping(policy, jsonLayout(ignored as Bag)))}${others}`;
  }
  if (isBaseName(ignored)) {
    const base = asBase(ignored as string | URL);
    if (namesFile(policy)) return `write ${call(`{ extends: [${asBase(policy)}, ${base}] }`)}`;
    return `add ${base} to the "extends" of the policy`;
  }
  if (!isObject(ignored) || Array.isArray(ignored) || ignored instanceof RegExp)
    return 'remove it; every rule and setting goes into the one policy';
  if (namesFile(policy)) {
    const joined = `{ ...options, extends: [${asBase(policy)}, options.extends].flat() }`;
    return `write ${call('extends' in ignored ? joined : keeping(policy, '...options'))}`;
  }
  // A spread would replace the "fields" of one with those of the other.
  const sharesKey = isObject(policy) && Object.keys(ignored).some((key) => key in policy);
  return sharesKey
    ? 'merge the two into one policy, and join the lists that both have'
    : `write ${call(keeping(policy, '...options'))}`;
}

/** For a function whose last parameter is the policy. `further` are the arguments after that. */
export function refuseIgnoredArguments(
  policy: unknown,
  further: readonly unknown[],
  call: ShowCall = (source) => `mask(${source})`,
): void {
  const ignored = ignoredArgument(policy, further);
  if (ignored === undefined) return;
  // As in mask(format.simple(), 'masking.json').
  const isSwapped = isFormat(policy) || isFormatFactory(policy);
  if (!isSwapped) refuseOtherThings(policy);
  throw new ConfigError('the policy is one argument, and a further one would be ignored', {
    fix: isSwapped ? cureFor(ignored, policy, call) : cureFor(policy, ignored, call),
  });
}
