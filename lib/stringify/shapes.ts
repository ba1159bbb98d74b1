// The keys of an object, sorted and quoted once for all the objects that have the same keys.
import { RecentString } from '../support/recent-string';
import { NEEDS_NO_ESCAPE, quoted } from './stringify';

const MAX_SHAPES = 4096;
const MAX_KEYS = 64;
const MAX_LENGTH = 96;

/** A position in the data, such as `entry.user`, with the shape of the last object there. */
export interface Slot {
  shape: Shape | undefined;
}

export class Member implements Slot {
  shape: Shape | undefined = undefined;
  /** The JSON before a value, such as `,"id":`. `stringHead` adds the opening quote. */
  readonly head: string;
  private readonly stringHead: string;
  private readonly recent: RecentString | undefined;
  private recentJson = '';

  /** `index` is the key's position among the object's own keys. `isKept` says that later calls reuse the member. */
  constructor(
    readonly key: string,
    readonly index: number,
    isFirst: boolean,
    isKept = false,
  ) {
    const head = `${isFirst ? '{' : ','}${quoted(key)}`;
    // join() gives a string in one piece, which is worth its cost only if it is used again.
    this.head = isKept ? [head, ':'].join('') : `${head}:`;
    this.stringHead = isKept ? [head, ':"'].join('') : `${head}:"`;
    this.recent = isKept ? new RecentString() : undefined;
  }

  /** Adds the whole member, with a string for its value. */
  addString(json: string, text: string): string {
    const { recent } = this;
    if (recent !== undefined) {
      if (recent.is(text)) return json + this.recentJson;
      if (recent.offer(text)) this.recentJson = [this.head, quoted(text)].join('');
    }
    return NEEDS_NO_ESCAPE.test(text)
      ? json + this.stringHead + text + '"'
      : json + this.head + JSON.stringify(text);
  }
}

/** An object's keys in their own order, and its members in JSON's. */
export interface Shape {
  readonly keys: readonly string[];
  readonly members: readonly Member[];
  readonly isKept: boolean;
}

function toShape(keys: readonly string[], isKept: boolean): Shape {
  const order = keys.map((_, index) => index).sort((a, b) => (keys[a] < keys[b] ? -1 : 1));
  return {
    keys,
    isKept,
    members: order.map((index, at) => new Member(keys[index], index, at === 0, isKept)),
  };
}

/** The objects that start with the same keys. */
class Prefix {
  shape: Shape | undefined = undefined;
  /** Nearly always, the next key is the one that came next last time. */
  recent: Prefix | undefined = undefined;
  readonly longer = new Map<string, Prefix>();

  constructor(readonly key: string) {}
}

/** A bounded cache of shapes. It keeps keys and strings in memory, so it is only for masked data. */
export class Shapes {
  private root = new Prefix('');
  private size = 0;
  /** The slot of the entry itself. */
  top: Slot = { shape: undefined };

  of(keys: readonly string[]): Shape {
    if (keys.length > MAX_KEYS) return toShape(keys, false);
    if (this.size > MAX_SHAPES) [this.root, this.size, this.top] = [new Prefix(''), 0, { shape: undefined }];
    let prefix = this.root;
    for (const key of keys) {
      if (key.length > MAX_LENGTH) return toShape(keys, false);
      if (prefix.recent?.key !== key) prefix.recent = prefix.longer.get(key) ?? this.add(prefix, key);
      prefix = prefix.recent;
    }
    if (prefix.shape === undefined) this.size += keys.length;
    return (prefix.shape ??= toShape(keys, true));
  }

  private add(shorter: Prefix, key: string): Prefix {
    const prefix = new Prefix(key);
    shorter.longer.set(key, prefix);
    this.size++;
    return prefix;
  }
}
