// The values that a policy knows: its own, and in logs those that were registered at run time.
import { ConfigError } from '../../errors';
import { UNSET } from '../../strategies/mask';
import { sharedByCopies } from '../../support/copies';
import { warnOnce } from '../../support/warn';
import type { Rule, Span } from '../span';
import { KnownValues } from './known-values';
import { advance } from './moments';
import { isTooCommon } from './spellings';

/** A text, or a `SecretString`. */
export type Secret = string | { reveal(): string };

export const isSecret = (value: unknown): value is Secret =>
  typeof value === 'string' ||
  typeof (value as { reveal?: unknown } | null | undefined)?.reveal === 'function';

export const textOf = (secret: Secret): string => (typeof secret === 'string' ? secret : secret.reveal());

/** Adds a value, unless stars would give it away, as with `postgres`. `label` names its source in the warning. */
export function addUnlessCommon(values: KnownValues, value: string, rule: Rule, label: string): () => void {
  const text = value.trim();
  if (!isTooCommon(text)) return values.add(text, rule);
  warnOnce(
    'commonValue',
    `winston-mask does not hide ${label}: it is so short or common that stars in its place would tell it`,
  );
  return () => {};
}

export const registered = new KnownValues();
const REGISTERED: Rule = { kind: 'value', name: 'registerSecret', mask: UNSET };

/** Each installed copy of the package adds every registered secret to its own `registered`. */
const shared = sharedByCopies('secrets.1', {
  secrets: new Map<string, { uses: number; readonly undos: (() => void)[] }>(),
  copies: [] as ((text: string) => () => void)[],
});

const addHere = (text: string): (() => void) =>
  addUnlessCommon(registered, text, REGISTERED, 'a value given to registerSecret()');

function addToThisCopy(text: string): () => void {
  const undo = addHere(text);
  const addedAt = advance().number;
  return () => {
    undo();
    advance({ addedAt, addAgain: () => addHere(text) });
  };
}

shared.copies.push(addToThisCopy);
for (const [text, { undos }] of shared.secrets) undos.push(addToThisCopy(text));

function addToAllCopies(text: string): () => void {
  const secret = shared.secrets.get(text) ?? { uses: 0, undos: shared.copies.map((add) => add(text)) };
  shared.secrets.set(text, secret);
  secret.uses++;
  let isUndone = false;
  return () => {
    if (isUndone) return;
    isUndone = true;
    if (--secret.uses > 0) return;
    shared.secrets.delete(text);
    for (const undo of secret.undos) undo();
  };
}

/**
 * Hides a value in all logs of this process from now on. Gives a function that takes it out again. A busy logger
 * queues entries before any format runs, so only `maskLogger()` still hides the value in those after that.
 *
 * @example
 * import { createMasker, registerSecret } from 'winston-mask';
 *
 * const unregister = registerSecret('Finch8Hollow');
 * console.log(createMasker().text('leased Finch8Hollow'));
 * // => leased ****
 * unregister(); // Once the secret is no longer valid.
 */
export function registerSecret(value: Secret): () => void {
  if (!isSecret(value)) {
    throw new ConfigError(
      `registerSecret takes a string or a SecretString, not a value of type ${typeof value}`,
      {
        fix: 'check that the secret has been loaded',
      },
    );
  }
  return addToAllCopies(textOf(value));
}

/** Where a text holds one of a policy's own values, or in logs a registered one. */
export function findKnown(
  text: string,
  own: KnownValues | undefined,
  isForLogs: boolean,
): Span[] | undefined {
  const spans = own?.find(text);
  const more = isForLogs && !registered.isEmpty ? registered.find(text) : undefined;
  return spans && more ? spans.concat(more) : (spans ?? more);
}
