// What a value's own text, and the text before it, say about the value.

/** Whether a text is unlikely to occur by chance: true for `hunter2!x`, false for `1234` and `Password`. */
export const isDistinctive = (text: string): boolean => text.length >= 8 && !/^[A-Z]?[a-z]{1,11}$/.test(text);

const NAME_BEFORE = /(?<=([\p{L}\p{N}_$-]{1,64})["'\\]{0,3} ?[:=]>? ?["'\\]{0,3})/uy;

/** The key that a text gives to the value at a place, as `pin` in `pin=1` or `"pin": "1"`. It is `''` if there is none. */
export function nameBefore(text: string, at: number): string {
  NAME_BEFORE.lastIndex = at;
  return NAME_BEFORE.exec(text)?.[1] ?? '';
}
