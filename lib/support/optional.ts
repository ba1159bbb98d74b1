/** Each key may be left out, or be `undefined` as in the type of an imported JSON file. */
export type Optional<Keys> = { readonly [Key in keyof Keys]?: Keys[Key] | undefined };

/** Editors offer the words. Any string passes, since that is all the compiler knows of one in a JSON file. */
export type Word<Words extends string> = Words | (string & {});
