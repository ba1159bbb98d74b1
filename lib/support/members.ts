// The keys of an object, sorted and quoted for its JSON.
import { Usual } from './usual';

const NEEDS_ESCAPE = /["\\\0-\x1f\ud800-\udfff]/;

export const quoted = (text: string): string =>
  NEEDS_ESCAPE.test(text) ? JSON.stringify(text) : `"${text}"`;

const MAX_SHAPES = 4096;
const MAX_KEYS = 64;
const MAX_LENGTH = 96;

export class Member {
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
    return NEEDS_ESCAPE.test(text)
      ? json + this.head + JSON.stringify(text)
      : json + this.stringHead + text + '"';
  }
}

export const toMembers = (keys: readonly string[], isKept = false): Member[] =>
  keys.map((key, index) => new Member(key, index === 0, isKept));

/** The objects that start with the same keys. */
class Shape {
  members: readonly Member[] | undefined = undefined;
  /** Nearly always, the next key is the one that came next last time. */
  recent: Shape | undefined = undefined;
  readonly longer = new Map<string, Shape>();

  constructor(readonly key: string) {}
}

/** Makes the members once for each shape of object. It keeps keys and strings, so it is only for masked data. */
export class Shapes {
  private root = new Shape('');
  private size = 0;

  membersOf(keys: string[]): readonly Member[] {
    if (this.size > MAX_SHAPES) [this.root, this.size] = [new Shape(''), 0];
    let shape = this.root;
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index];
      if (shape.recent === undefined || shape.recent.key !== key) {
        if (keys.length > MAX_KEYS || key.length > MAX_LENGTH) return toMembers(keys.sort());
        shape.recent = shape.longer.get(key) ?? this.add(shape, key);
      }
      shape = shape.recent;
    }
    if (shape.members === undefined) this.size += keys.length;
    return (shape.members ??= toMembers(keys.sort(), true));
  }

  private add(shorter: Shape, key: string): Shape {
    const shape = new Shape(key);
    shorter.longer.set(key, shape);
    this.size++;
    return shape;
  }
}
