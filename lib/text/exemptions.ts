// The values that a rule with the mask `none` has left in an entry. A later search has to leave them too, but an equal
// text elsewhere may be a secret: in `info('password=admin1', { user: 'admin1' })` only the user is exempt.
import { lazy } from '../support/lazy';
import { isObject } from '../support/objects';
import { nameBefore } from './context';
import { escapersFor } from './escapes';
import { ExemptValue } from './hidden';
import { Needles } from './needles';
import { Span, namesValue } from './span';

export class Exemptions {
  /** The keys of each exempt value, by its text in every spelling. An object stands for itself. */
  private readonly keys = new Map<unknown, Set<string>>();
  private readonly needles = lazy(
    () => new Needles([...this.keys.keys()].filter((one) => typeof one === 'string')),
  );

  add({ key, value }: ExemptValue): void {
    const text = isObject(value) ? undefined : String(value);
    const forms = text === undefined ? [value] : [text, ...escapersFor(text).map((spell) => spell(text))];
    for (const form of forms) this.keys.set(form, (this.keys.get(form) ?? new Set()).add(key));
  }

  has(key: string, value: unknown): boolean {
    return this.keys.get(isObject(value) ? value : String(value))?.has(key) === true;
  }

  /**
   * Gives a test of whether a span lies in an exempt value. In `user=admin1` the key proves that. A final line may
   * also print `admin1` with no key. There the span is exempt unless a name or a pattern's context calls it a secret.
   */
  in(text: string, isFinalLine: boolean): (span: Span) => boolean {
    const valueAt = lazy(() => this.needles().cover(text));
    return ({ start, end, rule, key, text: replacement }) => {
      // A span with a replacement is the repeat of a secret, or the work of a `replace` rule.
      const value =
        this.keys.size && replacement === undefined && rule.kind !== 'value' && valueAt()(start, end);
      if (!value) return false;
      const name = key ?? nameBefore(text, value.start);
      if (this.has(name, value.text)) return true;
      if (!isFinalLine || namesValue(rule)) return false;
      // A detector goes by the value's own shape, and so does a pattern that matches inside it.
      return rule.kind === 'detector' || value.text.length > end - start || (!name && value.text.length >= 8);
    };
  }
}
