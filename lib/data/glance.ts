// Most data is small, plain and harmless. Its values are sifted as one text, which costs a fraction of a walk.
import type { PathState } from '../text/json-members';
import type { Bag } from './copies';
import type { Leaves } from './leaves';
import { nameOfItem } from './pairs';

/** The deepest that a glance looks; a lower `limits.depth` needs the walk. */
export const GLANCE_DEPTH = 8;
const MAX_TEXT = 8192;

/** Collects the text of data in which no rule names anything. Each method gives false if a walk has to decide. */
export class Glance {
  private text = '';

  constructor(private readonly leaves: Leaves) {}

  /** Whether no rule can find anything in all that was collected. */
  isHarmless(lineLength: number): boolean {
    return this.text.length <= lineLength && !this.leaves.mayHold(this.text);
  }

  properties(source: Bag, paths: PathState | undefined, depth: number): boolean {
    const { leaves } = this;
    for (const key in source) {
      if (leaves.isActive && !leaves.isOrdinary(key)) return false;
      if (!this.value(source[key], key, paths?.step(key), depth)) return false;
    }
    return true;
  }

  value(
    value: unknown,
    key: string | number | undefined,
    paths: PathState | undefined,
    depth: number,
  ): boolean {
    if (paths !== undefined && paths.rule !== undefined) return false;
    if (typeof value !== 'object') {
      // A line break ends any word, and every value counts towards the limit.
      this.text +=
        typeof value === 'string'
          ? value
          : typeof value === 'number' || typeof value === 'bigint'
            ? `${value}`
            : '';
      this.text += '\n';
      return typeof value !== 'function' && this.text.length <= MAX_TEXT;
    }
    if (value === null) return true;
    if (depth >= GLANCE_DEPTH || (this.text += '\n').length > MAX_TEXT) return false;
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype)
      return (
        this.properties(value as Bag, paths, depth + 1) && Object.getOwnPropertySymbols(value).length === 0
      );
    return prototype === Array.prototype
      ? this.items(value as unknown[], key, paths, depth + 1)
      : prototype === Date.prototype;
  }

  private items(
    items: readonly unknown[],
    key: string | number | undefined,
    paths: PathState | undefined,
    depth: number,
  ): boolean {
    if (items.length > MAX_TEXT) return false;
    for (let index = 0; index < items.length; index++) {
      const name = this.leaves.isActive ? nameOfItem(items, index, key) : undefined;
      if (name !== undefined && !this.leaves.isOrdinary(name)) return false;
      if (!this.value(items[index], index, paths?.step(String(index)), depth)) return false;
    }
    return true;
  }
}
