// The walk's state for one object: its copy, its marks, and its place in the data.
import type { MaskContext } from '../strategies/mask';
import { type Bag, isMap, isObject, put } from '../support/objects';
import type { PathState } from '../text/path-state';
import { blank } from './copies';
import { type Marks, marksOf } from './marks';
import { isStore } from './models';
import type { Reach } from '../support/reach';

/** What is known about an object before it is walked. */
export interface ObjectOptions {
  /** The instance that the object was made from. The instance's marks hold for the object. */
  readonly owner?: object;
  /** The keys whose values are left as they are. */
  readonly skippedKeys: ReadonlySet<string>;
  /** The keys whose value stays if it is `true`. */
  readonly flags?: ReadonlySet<string>;
  /** The keys that no rule renames. */
  readonly fixedKeys?: ReadonlySet<string>;
  /** The caller of the walk masks the values under symbols. */
  readonly skipsSymbols?: boolean;
}

/** An object that the walk is inside, or has been through. */
export class Frame {
  readonly depth: number;
  /** Made at the first change, or when a cycle needs something to point at. */
  copy: Bag | undefined = undefined;
  /** Set when the walk leaves the object. */
  result: unknown = undefined;
  /** The key being walked. */
  key: string | number | undefined = undefined;
  keyCount = 0;
  options: ObjectOptions | undefined = undefined;
  marks: Marks | undefined = undefined;
  /** The instance that the marks belong to. */
  owner: object | undefined = undefined;
  /** For an ORM's model, the marks that hold in its stores, such as `dataValues`. */
  storeMarks: Marks | undefined = undefined;
  /** For a part of a `toJSON` result, the object that the part was made from, which may have marks. */
  original: object | undefined = undefined;
  /** The result of the object's `toJSON`, while that result is walked. */
  json: object | undefined = undefined;
  /** The object is copied even if nothing in it is hidden. */
  isSnapshot = false;
  /** Whether any rule changed something inside the object, and whether a mark did. */
  isChanged = false;
  isChangedByMark = false;
  /** The outermost object that a cycle inside this object points back at. */
  cycleHead: Frame | undefined = undefined;
  /** Set while the walk is in state that JSON leaves out. It decides which objects are left for later. */
  reach: Reach | undefined;
  /** For a Map or Set that is too large to walk now: fills its copy. */
  fill: (() => void) | undefined = undefined;
  /** The path to an object that is walked later, when the frames around it have moved on. */
  private place: MaskContext['path'] | undefined = undefined;
  private collisions = 1;

  constructor(
    readonly source: object,
    readonly parent: Frame | undefined,
    /** How far the policy's paths have come at this object. */
    readonly paths: PathState | undefined,
  ) {
    this.depth = parent === undefined ? 1 : parent.depth + 1;
    this.reach = parent?.reach;
  }

  keepPlace(): void {
    this.place = this.parent?.context().path;
  }

  ownedBy(owner: object): this {
    this.owner = owner;
    this.marks = marksOf(Object.getPrototypeOf(owner));
    return this;
  }

  /**
   * Takes marks from the parent frame. `user.dataValues` gets the marks of `user`. If an order's `toJSON` returns `{
   * card: { ...this.card } }`, the plain `card` gets the marks of `order.card`.
   */
  inheritFrom({ original, storeMarks, owner, key }: Frame): void {
    if (storeMarks && isStore(key)) [this.marks, this.owner] = [storeMarks, owner];
    if (!original || key === undefined) return;
    try {
      const inner = isMap(original) ? original.get(key) : (original as Bag)[key];
      if (isObject(inner) && inner !== this.source) this.ownedBy((this.original = inner));
    } catch {
      // If the getter throws, `toJSON` cannot have read the value either.
    }
  }

  target(): Bag {
    return (this.copy ??= blank(this.source));
  }

  /** Starts the copy with the properties before `stop`, which are unchanged. */
  copyUntil(stop?: string): Bag {
    const source = this.source as Bag;
    const copy = this.target();
    for (const key of Object.keys(source)) {
      if (key === stop) break;
      put(copy, key, source[key]);
    }
    return copy;
  }

  /** Two keys may mask to the same text, and neither value may be lost. */
  unusedName(name: string): string {
    let free = name;
    while (Object.hasOwn(this.target(), free) || Object.hasOwn(this.source, free))
      free = `${name}~${++this.collisions}`;
    return free;
  }

  noteChange(byMark = false): void {
    if (this.isChanged && (this.isChangedByMark || !byMark)) return;
    this.isChanged = true;
    this.isChangedByMark ||= byMark;
    this.parent?.noteChange(byMark);
  }

  noteCycle(head: Frame): void {
    if (this.cycleHead !== undefined && this.cycleHead.depth <= head.depth) return;
    this.cycleHead = head;
    if (head !== this) this.parent?.noteCycle(head);
  }

  /** The result for an object that the walk has left and meets again, as in `{ a: user, b: user }`. */
  resultIn(parent: Frame | undefined): unknown {
    let head = this.cycleHead ?? this;
    while (head.result !== undefined && head.cycleHead && head.cycleHead !== head) head = head.cycleHead;
    if (head.result === head.source) return this.source;
    if (head.result === undefined) parent?.noteCycle(head);
    else parent?.noteChange(this.isChangedByMark);
    return this.result;
  }

  /** Where the value being walked stands. */
  context(): MaskContext {
    const place = this.place ?? this.parent?.context().path ?? [];
    const path = [...place, ...(this.key === undefined ? [] : [this.key])];
    return { key: path.length ? String(path.at(-1)) : undefined, path, parent: this.owner ?? this.source };
  }
}
