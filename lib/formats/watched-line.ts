// A format cannot know whether a finalizer follows it, so the entry that it returns masks any line written to it later.
import { MESSAGE, SPLAT } from 'triple-beam';

import { stringify } from '../support/json';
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
  #line: unknown;
  readonly #watcher: Watcher;

  constructor(entry: Info, line: unknown, watcher: Watcher) {
    super(Object.defineProperty(entry, MESSAGE, Watched.accessor));
    this.#line = line;
    this.#watcher = watcher;
  }

  /** Own and enumerable, so that it is read when a transport copies the entry. */
  static readonly accessor: PropertyDescriptor = {
    enumerable: true,
    configurable: true,
    get(this: Watched & Info): unknown {
      if (!(#line in this)) return undefined;
      return this.#line === undefined ? this.#watcher.maskLater(stringify(this), this) : this.#line;
    },
    set(this: Watched & Info, line: unknown): void {
      if (!(#line in this)) return;
      this.#line = line !== undefined && line !== this.#line ? this.#watcher.maskLater(line, this) : line;
    },
  };

  static lineOf(info: Info): unknown {
    return #line in info ? info.#line : info[MESSAGE];
  }

  static watcherOf(info: Info): Watcher | undefined {
    return #watcher in info ? info.#watcher : undefined;
  }
}

/** The line that a finalizer has written so far, if one has. */
export const lineOf = Watched.lineOf;

function plainCopy(info: Info): Info {
  const { [MESSAGE]: _line, ...copy } = info;
  return copy;
}

/** An entry with the fields of `masked`, which is `info` itself or a copy of it. */
export function watchedEntry(
  info: Info,
  masked: Info,
  line: unknown,
  watcher: Watcher,
  copy: (source: Info) => Info,
): Info {
  const earlier = Watched.watcherOf(info);
  const isPlain = Object.getPrototypeOf(masked) === Object.prototype && masked.toJSON === undefined;
  let entry: Info;
  if (isPlain && (masked !== info || (!earlier && SPLAT in info))) {
    // An entry with splat arguments is winston's own object, never the caller's, and saving the copy matters.
    entry = masked;
    delete entry[MESSAGE];
  } else entry = isPlain ? plainCopy(info) : masked === info ? copy(info) : masked;

  const both: Watcher = earlier
    ? { maskLater: (later, target) => watcher.maskLater(earlier.maskLater(later, target), target) }
    : watcher;
  new Watched(entry, line, both);
  return entry;
}
