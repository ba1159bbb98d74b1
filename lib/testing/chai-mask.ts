import type { PolicySource } from '../config/resolve';
import { type Masker, createMasker } from '../masker/masker';
import { stringify } from '../stringify/stringify';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- chai's types are extended this way
  namespace Chai {
    interface Assertion {
      /** Masking `within`, a line or data, hides all of `text`, as its rule's mask does. Without `within`, the text is the line. */
      hide(text: string, within?: unknown): Assertion;
      /** Masking `within` leaves `text` as it is. */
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

/** The words of a text that lie outside what the rules hide of it. A partial mask counts for all of its value. */
function leftOf(sought: string, input: string, masker: Masker): string[] {
  const spans = masker.explain(input);
  const left: string[] = [];
  for (let at = input.indexOf(sought); at !== -1; at = input.indexOf(sought, at + sought.length)) {
    const units = sought
      .split('')
      .map((unit, index) =>
        spans.some(({ start, end }) => start <= at + index && at + index < end) ? ' ' : unit,
      );
    // With no span on it, a class mark has hidden it whole.
    if (units.join('') !== sought) left.push(...(units.join('').match(/[\p{L}\p{N}]+/gu) ?? []));
  }
  return left;
}

const method = (verb: 'hide' | 'keep') =>
  function (this: Assertion, text: string, within: unknown = text): void {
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
    const isHidden = !isKept && !leftOf(sought, before, masker).some((part) => after.includes(part));
    this.assert(verb === 'keep' ? isKept : isHidden, says(''), says('not '));
  };

/**
 * `chai.use(chaiMask)` adds `expect(policy).to.hide(text, line)` and `.to.keep(text, line)`.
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
