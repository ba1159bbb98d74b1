// The keys of an object, sorted and quoted once for all the objects that have the same keys.
import { codeAt } from '../support/code-at';
import { NEEDS_NO_ESCAPE, quoted } from './stringify';

/** The keys of all the kept shapes together. */
const MAX_SIZE = 32_768;
const MAX_KEYS = 256;
const MAX_LENGTH = 96;
const SEEN_SLOTS = 8192;

/** A position in the data, such as `entry.user`, with the shape of the last object there. */
export interface Slot {
  shape: Shape | undefined;
}

export class Member implements Slot {
  shape: Shape | undefined = undefined;
  /** The JSON before a value, such as `,"id":`. `stringHead` adds the opening quote. */
  readonly head: string;
  private readonly stringHead: string;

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
  }

  /** Adds the whole member, with a string for its value. */
  addString(json: string, text: string): string {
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
  /** Most prefixes are only ever followed by one key. */
  private first: Prefix | undefined = undefined;
  private others: Map<string, Prefix> | undefined = undefined;

  constructor(private readonly key: string) {}

  followedBy(key: string): Prefix | undefined {
    return this.first?.key === key ? this.first : this.others?.get(key);
  }

  add(key: string): Prefix {
    const longer = new Prefix(key);
    if (this.first) (this.others ??= new Map()).set(key, longer);
    else this.first = longer;
    return longer;
  }
}

function hashOf(keys: readonly string[]): number {
  let hash = keys.length + 1;
  for (const key of keys)
    for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ codeAt(key, at), 0x01000193);
  return hash;
}

/**
 * A bounded cache of shapes. It keeps keys in memory, so it is only for masked data. A shape is kept when it comes a second
 * time, so objects that are keyed by ids neither fill the cache nor push the others out.
 */
export class Shapes {
  private root = new Prefix('');
  private size = 0;
  /** The hashes of shapes that have come once. */
  private readonly seen = new Int32Array(SEEN_SLOTS);
  /** The slot of the entry itself. */
  top: Slot = { shape: undefined };

  of(keys: readonly string[]): Shape {
    return this.find(keys) ?? (this.isWorthKeeping(keys) ? this.keep(keys) : toShape(keys, false));
  }

  private find(keys: readonly string[]): Shape | undefined {
    let prefix: Prefix | undefined = this.root;
    for (let at = 0; prefix && at < keys.length; at++) prefix = prefix.followedBy(keys[at]);
    return prefix?.shape;
  }

  private isWorthKeeping(keys: readonly string[]): boolean {
    if (keys.length > MAX_KEYS || keys.some((key) => key.length > MAX_LENGTH)) return false;
    const hash = hashOf(keys);
    const slot = (hash >>> 8) % SEEN_SLOTS;
    const wasSeen = this.seen[slot] === hash;
    this.seen[slot] = hash;
    return wasSeen;
  }

  private keep(keys: readonly string[]): Shape {
    if (this.size > MAX_SIZE) [this.root, this.size, this.top] = [new Prefix(''), 0, { shape: undefined }];
    this.size += keys.length;
    const prefix = keys.reduce((shorter, key) => shorter.followedBy(key) ?? shorter.add(key), this.root);
    return (prefix.shape = toShape(keys, true));
  }
}
