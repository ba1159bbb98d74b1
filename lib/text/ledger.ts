// What one policy has done to one log entry or response. It holds secrets, so it is not kept longer than that entry.
import { withoutColours } from './colours';
import { type MaskEvent, eventsOf } from './events';
import {
  ExemptValue,
  type Hidden,
  type HiddenText,
  HiddenValue,
  JsonForm,
  type LedgerRecord,
  ProtectedText,
  isHidden,
} from './hidden';
import { MaskOutputs } from './outputs';
import { type DataPath, type Rule, Span } from './span';

const NOTHING: readonly never[] = [];

/**
 * The search for repeats reads the ledger's `secrets`. A later search reads the `outputs`, so as not to mask them
 * again. `onMask` gets the events.
 */
export class Ledger {
  /** The records before this index have been announced to `onMask`. */
  private announced: number;
  /** Later records that another ledger has announced. */
  private announcedElsewhere: Set<LedgerRecord> | undefined = undefined;

  /** The initial records count as announced. */
  constructor(private readonly records: LedgerRecord[] = []) {
    this.announced = records.length;
  }

  /** A value was hidden whole. */
  addValue(key: string, rule: Rule, value: unknown, result: unknown): void {
    this.records.push(new HiddenValue(key, rule, value, result));
  }

  /** Parts of a text were hidden. */
  addText(key: string, text: string, edits: readonly Span[]): void {
    this.records.push({ key, text, edits });
  }

  addJsonForm(masked: string, inJson: string, found: readonly HiddenText[]): void {
    if (masked !== inJson)
      this.records.push(new JsonForm(withoutColours(masked), withoutColours(inJson), found));
  }

  addExempt(key: string, value: unknown): void {
    this.records.push(new ExemptValue(key, value));
  }

  /** Keeps a later search from masking this text again, as by taking the `%s` of `password=%s` for a password. */
  protect(text: string): void {
    this.records.push(new ProtectedText(text));
  }

  addAll(records: readonly LedgerRecord[]): void {
    for (const record of records) this.records.push(record);
  }

  /** Adds the records of another ledger that this one lacks. */
  include(other: Ledger, areAnnounced: boolean): void {
    const own = new Set(this.records);
    const lacking = other.records.filter((record) => !own.has(record));
    this.addAll(lacking);
    if (areAnnounced) this.announcedElsewhere = new Set([...(this.announcedElsewhere ?? []), ...lacking]);
  }

  /** The present position in the ledger, for the `since` of the other methods. */
  checkpoint(): number {
    return this.records.length;
  }

  hasRecords(since = 0): boolean {
    return this.records.length > since;
  }

  hasJsonForms(): boolean {
    return this.records.some((record) => record instanceof JsonForm);
  }

  recordsSince(since: number): readonly LedgerRecord[] {
    return this.hasRecords(since) ? this.records.slice(since) : NOTHING;
  }

  /** Sets the path at which the walk found the secrets that were added after the checkpoint. */
  setPath(since: number, path: DataPath): void {
    for (const secret of this.secrets(since)) secret.path = path;
  }

  secrets(since = 0): readonly Hidden[] {
    return this.hasRecords(since) ? this.records.slice(since).filter(isHidden) : NOTHING;
  }

  /** What the masks have written after the checkpoint, together with `others`. Undefined if both are missing. */
  outputs(since = 0, others?: MaskOutputs): MaskOutputs | undefined {
    if (!this.hasRecords(since)) return others;
    const own = this.records.slice(since);
    return new MaskOutputs(others ? own.concat(others.records) : own);
  }

  /** The events that have not been taken yet. */
  takeEvents(): MaskEvent[] {
    if (!this.hasRecords(this.announced)) return [];
    const fresh = new Set(this.secrets(this.announced).filter((one) => !this.announcedElsewhere?.has(one)));
    const events = eventsOf(
      [...fresh],
      this.secrets().filter((one) => !fresh.has(one)),
    );
    this.announced = this.records.length;
    return events;
  }

  /** A ledger that starts with these records, and goes on by itself. */
  copy(since = 0, until?: number): Ledger {
    return new Ledger(this.records.slice(since, until));
  }
}
