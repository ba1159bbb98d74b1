// Most data is small, plain and harmless. To see that costs a fraction of a walk.
import type { Limits } from '../text/call';
import type { PathState } from '../text/json-members';
import type { Bag } from './copies';
import type { LeafMasker } from './leaf-masker';
import { nameOfItem } from './pairs';

/** The deepest that a glance looks; a lower `limits.depth` needs the walk. */
export const GLANCE_DEPTH = 8;
/** What a glance reads in vain is read again by the walk. */
const MAX_VALUES = 512;

/** Whether a glance at any data shows that there is nothing to hide. */
export function isHarmless(
  data: unknown,
  leaves: LeafMasker,
  paths: PathState | undefined,
  limits: Limits,
): boolean {
  try {
    return (
      limits.depth > GLANCE_DEPTH && new Glance(leaves, limits.lineLength).value(data, undefined, paths, 0)
    );
  } catch {
    return false;
  }
}

/** Each method says whether no rule can find anything, and gives false if a walk has to decide. */
export class Glance {
  private values = 0;

  constructor(
    private readonly leaves: LeafMasker,
    private readonly lineLength: number,
  ) {}

  member(key: string, value: unknown, paths: PathState | undefined, depth: number): boolean {
    return (
      (!this.leaves.isActive || this.leaves.isOrdinary(key)) &&
      this.value(value, key, paths?.step(key), depth)
    );
  }

  value(
    value: unknown,
    key: string | number | undefined,
    paths: PathState | undefined,
    depth: number,
  ): boolean {
    if (++this.values > MAX_VALUES || (paths !== undefined && paths.rule !== undefined)) return false;
    if (typeof value !== 'object' || value === null) return this.leaves.isHarmless(value, this.lineLength);
    if (depth >= GLANCE_DEPTH) return false;
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Array.prototype) return this.items(value as unknown[], key, paths, depth + 1);
    if (prototype !== Object.prototype) return prototype === Date.prototype;
    if ((value as Bag).toJSON !== undefined) return false;
    for (const name in value) if (!this.member(name, (value as Bag)[name], paths, depth + 1)) return false;
    return !this.leaves.isActive || Object.getOwnPropertySymbols(value).length === 0;
  }

  private items(
    items: readonly unknown[],
    key: string | number | undefined,
    paths: PathState | undefined,
    depth: number,
  ): boolean {
    for (let index = 0; index < items.length; index++) {
      const name = this.leaves.isActive ? nameOfItem(items, index, key) : undefined;
      if (name !== undefined && !this.leaves.isOrdinary(name)) return false;
      if (!this.value(items[index], index, paths?.step(String(index)), depth)) return false;
    }
    return true;
  }
}
