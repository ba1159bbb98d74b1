// Finds many strings in a text at once, in time linear in both.
import { codeAt } from '../support/code-at';
import { escapersFor, lastAtMost } from './escapes';

export interface Occurrence {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** For this many, `indexOf` is quicker than building an automaton. */
const FEW = 16;

/** Aho and Corasick's automaton, with the children of a node as a linked list. Node 0 is the root. */
class Automaton {
  private readonly roots = new Map<number, number>();
  private readonly codes: Uint16Array;
  private readonly children: Int32Array;
  private readonly siblings: Int32Array;
  private readonly fallbacks: Int32Array;
  /** The number, from 1, of the longest needle that ends at each node. */
  private readonly ends: Int32Array;

  constructor(private readonly needles: readonly string[]) {
    const size = needles.reduce((sum, { length }) => sum + length, 1);
    this.codes = new Uint16Array(size);
    [this.children, this.siblings, this.fallbacks, this.ends] = [0, 1, 2, 3].map(() => new Int32Array(size));
    // All needles grow a character at a time, longest first, so that a node's fallback exists before it does.
    const tips = new Int32Array(needles.length);
    for (let at = 0, count = 0; at < needles[0].length; at++) {
      for (let index = 0; at < needles[index]?.length; index++) {
        const code = needles[index].charCodeAt(at);
        tips[index] = this.child(tips[index], code) || this.add(tips[index], code, ++count);
        if (at === needles[index].length - 1) this.ends[tips[index]] = index + 1;
      }
    }
  }

  scan(text: string, found: (needle: string, start: number) => void): void {
    for (let at = 0, node = 0; at < text.length; at++) {
      node = this.step(node, codeAt(text, at));
      const needle = this.needles[this.ends[node] - 1];
      if (needle) found(needle, at + 1 - needle.length);
    }
  }

  private add(parent: number, code: number, node: number): number {
    this.codes[node] = code;
    if (parent) {
      this.fallbacks[node] = this.step(this.fallbacks[parent], code);
      this.ends[node] = this.ends[this.fallbacks[node]];
      this.siblings[node] = this.children[parent];
      this.children[parent] = node;
    } else this.roots.set(code, node);
    return node;
  }

  private child(node: number, code: number): number {
    if (!node) return this.roots.get(code) ?? 0;
    let child = this.children[node];
    while (child && this.codes[child] !== code) child = this.siblings[child];
    return child;
  }

  private step(node: number, code: number): number {
    let next = this.child(node, code);
    while (!next && node) next = this.child((node = this.fallbacks[node]), code);
    return next;
  }
}

export class Needles {
  private readonly longest: readonly string[];
  private readonly others: Automaton | undefined;

  constructor(needles: Iterable<string>) {
    const sorted = [...new Set(needles)].filter(Boolean).sort((a, b) => b.length - a.length);
    this.longest = sorted.slice(0, FEW);
    this.others = sorted.length > FEW ? new Automaton(sorted.slice(FEW)) : undefined;
  }

  /** Occurrences of one needle do not overlap. Where `abc` occurs, the needle `bc` may go unreported. */
  find(text: string): Occurrence[] {
    const places: Occurrence[] = [];
    const ends = new Map<string, number>();
    const found = (needle: string, start: number): void => {
      if (start < (ends.get(needle) ?? 0)) return;
      ends.set(needle, start + needle.length);
      places.push({ text: needle, start, end: start + needle.length });
    };
    for (const needle of this.longest)
      for (let at = text.indexOf(needle); at !== -1; at = text.indexOf(needle, at + needle.length))
        found(needle, at);
    this.others?.scan(text, found);
    return places;
  }

  cover(text: string): Cover {
    return coverOf(this.find(text));
  }
}

/** Finds an occurrence that covers a range of the text. Wider occurrences are preferred. */
type Cover = (start: number, end: number) => Occurrence | undefined;

export function coverOf(places: Occurrence[]): Cover {
  const widest: Occurrence[] = [];
  for (const place of places.sort((a, b) => a.start - b.start || b.end - a.end))
    if (place.end > (widest.at(-1)?.end ?? 0)) widest.push(place);
  return (start, end) => {
    const place = widest[lastAtMost(widest, start, (one) => one.start)];
    return place?.end >= end ? place : undefined;
  };
}

/** The texts as they are, and as formats escape them. */
export const inEverySpelling = (texts: Iterable<string>): Needles =>
  new Needles([...texts].flatMap((text) => [text, ...escapersFor(text).map((escape) => escape(text))]));
