// A bounded cache of what has been worked out about each key.

const MAX_KEYS = 8192;
const MAX_KEY_LENGTH = 96;

/**
 * The entries are in an object, not a Map: a property name is always a copy, whereas a Map key cut from a line would
 * keep the whole line alive.
 */
export class KeyCache<T> {
  private entries: Record<string, T | undefined> = Object.create(null);
  private size = 0;

  get(key: string): T | undefined {
    return this.entries[key];
  }

  set(key: string, verdict: T): T {
    if (key.length > MAX_KEY_LENGTH) return verdict;
    if (++this.size > MAX_KEYS) {
      this.entries = Object.create(null);
      this.size = 1;
    }
    return (this.entries[key] = verdict);
  }
}
