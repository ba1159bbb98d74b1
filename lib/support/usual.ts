const MAX_LENGTH = 96;
const MISSES_BEFORE_CHANGE = 256;

/** Many keys have the same string call after call. This holds one recent string of a key, to spare work on it. */
export class Usual {
  text: string | undefined = undefined;
  private misses = 0;

  /** Says that the key had another string. Whether that is now the usual one. */
  offer(text: string): boolean {
    if (this.misses++ % MISSES_BEFORE_CHANGE !== 0 || text.length > MAX_LENGTH) return false;
    this.misses = 1;
    // A property name is always a copy, whereas a string cut from a longer one keeps all of that alive.
    this.text = Object.keys({ __proto__: null, [text]: 0 })[0];
    return true;
  }
}
