const MAX_LENGTH = 96;
/** A change costs as much as this many misses. Hits count too, so a timestamp is followed at once. */
const COST_OF_CHANGE = 1024;
const WORTH_OF_HIT = 32;
/** Comparing is not free either. After so many misses in a row, the key is taken to have no usual string. */
const PATIENCE = 16;

/** Many keys have the same string call after call. This holds one recent string of a key, to spare work on it. */
export class RecentString {
  private text = '';
  private credit = COST_OF_CHANGE;
  private misses = PATIENCE;

  is(text: string): boolean {
    if (this.misses === PATIENCE) return false;
    this.misses++;
    if (text !== this.text) return false;
    this.misses = 0;
    if (this.credit < COST_OF_CHANGE) this.credit += WORTH_OF_HIT;
    return true;
  }

  /** Says that the key had another string. Whether that is now the usual one. */
  offer(text: string): boolean {
    if (text.length > MAX_LENGTH || ++this.credit < COST_OF_CHANGE) return false;
    this.credit = this.misses = 0;
    // A property name is always a copy, whereas a string cut from a longer one keeps all of that alive.
    this.text = Object.keys({ __proto__: null, [text]: 0 })[0];
    return true;
  }
}
