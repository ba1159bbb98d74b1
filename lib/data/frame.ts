import { type Bag, blank, put } from './copies';
import type { Marks } from './marks';

/** An object that the walk is inside. */
export class Frame {
  /** Made at the first change, or when a cycle needs something to point at. */
  copy: Bag | undefined = undefined;
  /** The key being walked. */
  key: string | number | undefined = undefined;
  marks: Marks | undefined = undefined;
  /** The instance that the marks belong to. */
  owner: object | undefined = undefined;
  private collisions = 1;

  constructor(
    readonly source: object,
    readonly parent: Frame | undefined,
    readonly depth: number,
  ) {}

  target(): Bag {
    return (this.copy ??= blank(this.source));
  }

  /** Starts the copy with the properties before `stop`, which are unchanged. */
  copyUntil(stop?: string): Bag {
    const source = this.source as Bag;
    const copy = this.target();
    for (const key in source) {
      if (key === stop) break;
      if (Object.prototype.hasOwnProperty.call(source, key)) put(copy, key, source[key]);
    }
    return copy;
  }

  /** Two keys may mask to the same text, and neither value may be lost. */
  unusedName(name: string): string {
    const isFree = !Object.hasOwn(this.target(), name) && !Object.hasOwn(this.source, name);
    return isFree ? name : `${name}~${++this.collisions}`;
  }

  /** The keys and indexes from the root to the value being walked. */
  get path(): (string | number)[] {
    const above = this.parent?.path ?? [];
    return this.key === undefined ? above : [...above, this.key];
  }
}
