// A format cannot know whether a finalizer follows it, so the entry that it returns masks any line written to it later.
import { MESSAGE } from 'triple-beam';
import { type Bag, put } from '../data/copies';
import { toJsonLine } from '../engine';
import type { Info } from './info';

export interface Watcher {
  /** Masks a line that a later format wrote, and may mask the entry's fields in place. */
  maskLater(line: unknown, entry: Info): unknown;
}

/** Lets a subclass put private fields on an ordinary object, where no format can print them. */
class Returns {
  constructor(target: object) {
    return target;
  }
}

class Watched extends Returns {
  #line: unknown = undefined;
  #watcher: Watcher | undefined = undefined;

  /** Own and enumerable, so that it is read when a transport copies the entry. */
  static readonly accessor: PropertyDescriptor = {
    enumerable: true,
    configurable: true,
    get(this: Watched & Info): unknown {
      if (!(#line in this)) return undefined;
      return this.#line === undefined && this.#watcher
        ? this.#watcher.maskLater(toJsonLine(this), this)
        : this.#line;
    },
    set(this: Watched & Info, line: unknown): void {
      if (!(#line in this)) return;
      this.#line =
        this.#watcher && line !== undefined && line !== this.#line
          ? this.#watcher.maskLater(line, this)
          : line;
    },
  };

  static lineOf(info: Info): unknown {
    return #line in info ? info.#line : info[MESSAGE];
  }

  static watcherOf(info: Info): Watcher | undefined {
    return #watcher in info ? info.#watcher : undefined;
  }

  static watch(entry: Info, line: unknown, watcher: Watcher): void {
    if (!(#line in entry)) return;
    entry.#line = line;
    entry.#watcher = watcher;
  }
}

/** The line that a finalizer has written so far, if one has. */
export const lineOf = Watched.lineOf;

/** An entry with the fields of `masked`. That is used as it is if it is already a copy, and not a plain one. */
export function watchedEntry(
  info: Info,
  masked: Info,
  line: unknown,
  watcher: Watcher,
  copy: (source: Info) => Info,
): Info {
  const earlier = Watched.watcherOf(info);
  const isPlain = Object.getPrototypeOf(masked) === Object.prototype && masked.toJSON === undefined;
  const entry = isPlain ? {} : masked === info ? copy(info) : masked;
  new Watched(Object.defineProperty(entry, MESSAGE, Watched.accessor));
  if (isPlain && !earlier && !Object.hasOwn(masked, '__proto__')) Object.assign(entry, masked);
  else if (isPlain) {
    for (const key of Object.keys(masked)) put(entry as Bag, key, masked[key]);
    for (const key of Object.getOwnPropertySymbols(masked)) if (key !== MESSAGE) entry[key] = masked[key];
  }
  const both: Watcher = earlier
    ? { maskLater: (later, target) => watcher.maskLater(earlier.maskLater(later, target), target) }
    : watcher;
  Watched.watch(entry, line, both);
  return entry;
}
