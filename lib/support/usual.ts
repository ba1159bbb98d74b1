const MAX_LENGTH = 96;
/** A change costs as much as this many misses. Hits count too, so a timestamp is followed at once. */
const COST_OF_CHANGE = 256;
const WORTH_OF_HIT = 8;

/** Many keys have the same string call after call. This holds one recent string of a key, to spare work on it. */
export class Usual {
  private text: string | undefined = undefined;
  private credit = COST_OF_CHANGE;

  is(text: string): boolean {
    if (text !== this.text) return false;
    if (this.credit < COST_OF_CHANGE) this.credit += WORTH_OF_HIT;
    return true;
  }

  /** Says that the key had another string. Whether that is now the usual one. */
  offer(text: string): boolean {
    if (text.length > MAX_LENGTH || ++this.credit < COST_OF_CHANGE) return false;
    this.credit = 0;
    // A property name is always a copy, whereas a string cut from a longer one keeps all of that alive.
    this.text = Object.keys({ __proto__: null, [text]: 0 })[0];
    return true;
  }
}
