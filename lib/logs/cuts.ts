// What a reader says about an entry that one of its limits has cut. No cut may cost a rule unnoticed.
import type { Entry } from './line';

export interface CutEntry extends Entry {
  /**
   * - `tooLong`: it cannot be read without the rest, and is withheld.
   * - `goesOn`: it ends at a line count, which matters if a hidden value is still open there.
   * - `lost`: the reader has given up waiting for this line, which belongs to an earlier entry.
   */
  readonly cut?: 'tooLong' | 'goesOn' | 'lost';
  /** For a piece of long JSON: the index of its first member in each container that it starts in. */
  readonly firstIndexes?: readonly number[];
}

export type MaskCutEntry = (entry: CutEntry) => string;

/** Gives what stands in the place of text that is too long. */
export const withholdAt = (mask: MaskCutEntry, number: number): string =>
  mask({ text: '', number, kind: 'entry', isInner: true, cut: 'tooLong' });

export const reportLost = (mask: MaskCutEntry, number: number): void =>
  void mask({ text: '', number, kind: 'entry', isInner: true, cut: 'lost' });
