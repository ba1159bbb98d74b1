// Marked values that a hook or a serialiser has taken out of their objects. They are known by their key and text.
import { REMOVED } from '../../strategies/mask';
import { isObject } from '../../support/objects';
import { isDistinctive } from '../../text/context';
import { type Hidden, isText } from '../../text/hidden';

/** A serialiser may have turned camelCase into snake_case. */
const folded = (key: string): string => key.replace(/[_-]/g, '').toLowerCase();

/** A schema may write a date as its day alone, and drop any key of an object. */
function textsOf(value: unknown): string[] {
  if (value instanceof Date)
    return [value.toJSON() ?? '', value.toJSON()?.slice(0, 10) ?? '', String(value.getTime())];
  return isObject(value)
    ? ['{}', ...(typeof value.toJSON === 'function' ? [String(value.toJSON())] : [])]
    : [String(value)];
}

export class MovedMarks {
  private readonly results = new Map<string, { readonly shown: unknown }>();

  constructor(hidden: readonly Hidden[]) {
    for (const one of hidden) {
      if (isText(one)) continue;
      const result = { shown: one.result === REMOVED ? undefined : one.result };
      for (const text of textsOf(one.value)) {
        this.results.set(`${folded(one.key)}\0${text}`, result);
        if (isDistinctive(text)) this.results.set(`\0${text}`, result);
      }
    }
  }

  /** Nothing unless a mark has hidden this value. */
  resultFor(key: string, value: unknown): { readonly shown: unknown } | undefined {
    const [text] = textsOf(value);
    return this.results.get(`${folded(key)}\0${text}`) ?? this.results.get(`\0${text}`);
  }
}
