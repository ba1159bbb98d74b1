// Many keys have the same string call after call, as `service: 'api'` does. Remembering the string spares work on it.

const MAX_LENGTH = 96;
/** Replacing the string takes this much credit. An offer earns 1 and a hit more, so a timestamp is followed at once. */
const COST_OF_CHANGE = 1024;
const WORTH_OF_HIT = 32;
/** After this many misses in a row, `is` stops comparing until the string is replaced. */
const MAX_MISSES = 16;

/** One recent string of a key. */
export class RecentString {
  private text = '';
  private credit = COST_OF_CHANGE;
  private misses = MAX_MISSES;

  is(text: string): boolean {
    if (this.misses === MAX_MISSES) return false;
    this.misses++;
    if (text !== this.text) return false;
    this.misses = 0;
    if (this.credit < COST_OF_CHANGE) this.credit += WORTH_OF_HIT;
    return true;
  }

  /** Offers a string that `is` did not match. Returns whether that string is now the remembered one. */
  offer(text: string): boolean {
    if (text.length > MAX_LENGTH || ++this.credit < COST_OF_CHANGE) return false;
    this.credit = this.misses = 0;
    // A property name is always a copy, whereas a string cut from a longer one keeps all of that alive.
    this.text = Object.keys({ __proto__: null, [text]: 0 })[0];
    return true;
  }
}
