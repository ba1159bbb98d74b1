// The keys of an object, sorted and quoted for its JSON.
import { Usual } from './usual';

/** V8 runs through such a repeat twice as fast as it searches for the opposite. */
const NEEDS_NO_ESCAPE = /^[^"\\\0-\x1f\ud800-\udfff]*$/;

export const quoted = (text: string): string =>
  NEEDS_NO_ESCAPE.test(text) ? `"${text}"` : JSON.stringify(text);

const MAX_SHAPES = 4096;
const MAX_KEYS = 64;
const MAX_LENGTH = 96;

/** Where objects stand, call after call. */
export interface Place {
  shape: Shape | undefined;
}

export class Member implements Place {
  shape: Shape | undefined = undefined;
  /** What stands before the value, and before the characters of a string. */
  readonly head: string;
  readonly stringHead: string;
  private readonly usual: Usual | undefined;
  /** The whole member with the usual string. */
  private usualJson = '';

  constructor(
    readonly key: string,
    isFirst: boolean,
    isKept: boolean,
  ) {
    const head = `${isFirst ? '{' : ','}${quoted(key)}`;
    // join() gives a string in one piece, which is worth its cost only if it is used again.
    this.head = isKept ? [head, ':'].join('') : `${head}:`;
    this.stringHead = isKept ? [head, ':"'].join('') : `${head}:"`;
    this.usual = isKept ? new Usual() : undefined;
  }

  /** The member with a string for its value, added to `json`. */
  addString(json: string, text: string): string {
    const { usual } = this;
    if (usual !== undefined) {
      if (usual.is(text)) return json + this.usualJson;
      if (usual.offer(text)) this.usualJson = [this.head, quoted(text)].join('');
    }
    return NEEDS_NO_ESCAPE.test(text)
      ? json + this.stringHead + text + '"'
      : json + this.head + JSON.stringify(text);
  }
}

export const toMembers = (keys: readonly string[], isKept = false): Member[] =>
  keys.map((key, index) => new Member(key, index === 0, isKept));

/** An object's keys in their own order, and its members in JSON's. */
export interface Shape {
  readonly keys: readonly string[];
  readonly members: readonly Member[];
}

function fits({ keys: known }: Shape, keys: readonly string[]): boolean {
  if (known.length !== keys.length) return false;
  for (let index = 0; index < keys.length; index++) if (known[index] !== keys[index]) return false;
  return true;
}

/** The objects that start with the same keys. */
class Prefix {
  shape: Shape | undefined = undefined;
  /** Nearly always, the next key is the one that came next last time. */
  recent: Prefix | undefined = undefined;
  readonly longer = new Map<string, Prefix>();

  constructor(readonly key: string) {}
}

/** Makes the members once for each shape of object. It keeps keys and strings, so it is only for masked data. */
export class Shapes {
  private root = new Prefix('');
  private size = 0;
  /** Stands for the key of a whole entry. */
  top: Place = { shape: undefined };

  /** Nearly always, the object has the shape of the one that last stood in its place. */
  membersOf(keys: string[], place: Place): readonly Member[] {
    if (place.shape === undefined || !fits(place.shape, keys)) place.shape = this.find(keys);
    return place.shape?.members ?? toMembers(keys.sort());
  }

  private find(keys: readonly string[]): Shape | undefined {
    if (keys.length > MAX_KEYS) return undefined;
    if (this.size > MAX_SHAPES) [this.root, this.size, this.top] = [new Prefix(''), 0, { shape: undefined }];
    let prefix = this.root;
    for (const key of keys) {
      if (key.length > MAX_LENGTH) return undefined;
      if (prefix.recent?.key !== key) prefix.recent = prefix.longer.get(key) ?? this.add(prefix, key);
      prefix = prefix.recent;
    }
    if (prefix.shape === undefined) this.size += keys.length;
    return (prefix.shape ??= { keys, members: toMembers(keys.toSorted(), true) });
  }

  private add(shorter: Prefix, key: string): Prefix {
    const prefix = new Prefix(key);
    shorter.longer.set(key, prefix);
    this.size++;
    return prefix;
  }
}
