// Steps 2 and 3 of a log call depend on who writes the line. Each file beside this one is one such writer.
import type { HiddenText } from '../../text/hidden';
import type { MaskedFields } from '../fields/mask-fields';
import type { Info } from '../info';
import type { Job } from '../job';
import type { FinalLine } from './line';

/** A log call after step 1. */
export interface Draft {
  /** The entry as winston gave it. */
  readonly info: Info;
  /** The line that an earlier format has written from that entry. */
  readonly earlierLine: FinalLine;
  readonly fields: MaskedFields;
}

/** The entry that goes on, and its masked line. */
export interface Rendered {
  readonly entry: Info;
  readonly line: FinalLine;
}

export interface LineWriter {
  /** False if the line is left to a finalizer elsewhere in `combine()`. */
  readonly makesLine: boolean;
  /** Step 2. `false` drops the entry, as it does in any winston format. */
  write(draft: Draft, job: Job): Rendered | false;
  /** Step 3: hides in the fields what step 2 found in the line. */
  reconcile(entry: Info, found: readonly HiddenText[], job: Job, fields: MaskedFields): void;
  /** With masking switched off, the line is still written. */
  writeUnmasked(info: Info, job: Job): Info | false;
}
