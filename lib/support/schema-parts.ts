// Building blocks of the policy's schema.
import * as v from 'valibot';
import { suggest } from '../errors';

/** Parts a validation message into its cause and its fix. */
export const FIX = '\nfix: ';

/** An object that refuses unknown keys, and suggests the one that was meant. */
export function object<const Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, ({ expected, input, message }) => {
    if (expected === 'never')
      return `unknown key "${String(input)}"${FIX}${suggest(String(input), Object.keys(entries))}`;
    return expected === 'Object' ? message : `the key ${expected} is missing${FIX}add it`;
  });
}

/** One of a few words. */
export function word<const Words extends readonly string[]>(
  words: Words,
): v.PicklistSchema<Words, v.ErrorMessage<v.PicklistIssue>> {
  return v.picklist(
    words,
    ({ input, received }) => `${received} is not allowed here${FIX}${suggest(String(input), words)}`,
  );
}

/** A function, which only a policy in code can hold. */
export const callback = <T>(): v.GenericSchema<T> => v.function() as unknown as v.GenericSchema<T>;

export const regexSource: v.GenericSchema<string | RegExp> = v.union([v.string(), v.instance(RegExp)]);

export const wholeNumber = (least: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(least));

/** Has the compiler check that a schema knows every key of a type, and lets nothing else through. */
export type EntriesOf<Type> = { [Key in keyof Required<Type>]: v.GenericSchema<Type[Key]> };
