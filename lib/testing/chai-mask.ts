import type { PolicySource } from '../config/resolve';
import { type Masker, createMasker } from '../masker/masker';
import { stringify } from '../stringify/stringify';
import { Evidence } from './evidence';
import { leftOf } from './leftovers';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- chai's types are extended this way
  namespace Chai {
    interface Assertion {
      /**
       * Masking `within`, a line or data, hides all of `text`, as its rule's mask does. Without `within`, the text is the line.
       * On the result of `captureLogs()`, no line and no field shows `text`.
       */
      hide(text: string, within?: unknown): Assertion;
      /** Masking `within` leaves `text` as it is. On the result of `captureLogs()`, the transports get `text`. */
      keep(text: string, within?: unknown): Assertion;
    }
  }
}

interface Assertion {
  readonly _obj: PolicySource | Masker | { readonly masker: Masker };
  assert(holds: boolean, message: () => string, negated: () => string): void;
}

/** The part of chai that the plugin uses, so that its types need none of chai's. */
export interface ChaiLike {
  readonly Assertion: { addMethod(name: string, method: (text: string, within?: unknown) => void): void };
}

function maskerOf(subject: Assertion['_obj']): Masker {
  if (typeof subject !== 'object' || subject === null) return createMasker(subject);
  return 'masker' in subject ? subject.masker : 'explain' in subject ? subject : createMasker(subject);
}

const method = (verb: 'hide' | 'keep') =>
  function (this: Assertion, text: string, within: unknown = text): void {
    const evidence = Evidence.of(this._obj);
    if (evidence) {
      if (within !== text)
        throw new Error(`on captured logs, ${verb}() takes one text: chain another with .and`);
      const { holds, details } =
        verb === 'hide' ? evidence.hides(String(text)) : evidence.keeps(String(text));
      const saysOfLogs = (not: string) => (): string =>
        `expected the logs ${not}to ${verb} "${text}":${details}`;
      return this.assert(holds, saysOfLogs(''), saysOfLogs('not '));
    }
    if (this._obj instanceof Promise)
      throw new Error(`${verb}() was given a promise: await captureLogs() first`);
    if (Array.isArray(this._obj))
      throw new Error(`${verb}() was given a list: pass the result of captureLogs() itself`);
    const masker = maskerOf(this._obj);
    const [before, after, sought] =
      typeof within === 'string'
        ? [within, masker.text(within), text]
        : [stringify(within), stringify(masker.value(within)), JSON.stringify(text).slice(1, -1)];
    // Otherwise a typo in the text would pass for hiding it.
    if (!sought || !before.includes(sought))
      throw new Error(`"${text}" is not in the input, so nothing is tested`);
    const says = (not: string) => (): string =>
      `expected the policy ${not}to ${verb} "${text}", and it gave: ${after}`;
    const isKept = after.includes(sought);
    const isHidden =
      !isKept && !leftOf(sought, before, masker.explain(before)).some((part) => after.includes(part));
    this.assert(verb === 'keep' ? isKept : isHidden, says(''), says('not '));
  };

/**
 * `chai.use(chaiMask)` adds `expect(policy).to.hide(text, line)` and `.to.keep(text, line)`. Both also take
 * the result of `captureLogs()`, as in `expect(logs).to.hide(text)`.
 *
 * @example
 * import { expect, use } from 'chai';
 * import { chaiMask } from 'winston-mask/testing';
 *
 * use(chaiMask);
 *
 * const policy = { extends: ['defaults'], patterns: ['voucher (\\w+)'] };
 * expect(policy).to.hide('XK42PQ', 'voucher XK42PQ').and.keep('voucher', 'voucher XK42PQ');
 */
export function chaiMask({ Assertion }: ChaiLike): void {
  for (const verb of ['hide', 'keep'] as const) Assertion.addMethod(verb, method(verb));
}
