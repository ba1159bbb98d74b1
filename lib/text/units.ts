// A number beside its unit is a measurement, though it may have the shape of a phone or card number.
import { oneOf } from '../support/matching';
import { ownValue } from '../support/objects';

/** The source of a regex for the units that large numbers come in. */
export const UNIT = oneOf(`
  (?:[Kk]ilo|[Mm]ega|[Gg]iga)?[Bb](?:yte|it)s? BYTES octets [kKMGT]i?B [kMG]?bps [kMG]?Hz [mnµ]s
  (?:[Mm]illi|[Mm]icro|[Nn]ano)?[Ss]econds millis nanos ticks cycles
`);
/** Under the key `unit`, these cannot be mistaken for anything else. */
export const DECLARED_UNIT = `(?:${UNIT}|By?|u?s|[Cc]ount)`;

const IS_UNIT = new RegExp(`^${DECLARED_UNIT}$`);

/** The key that the detectors are told for a number. In `{ unit: 'bytes', value: 1 }`, it is `amount`. */
export function hintOfNumber(key: string, holder: () => object): string {
  if (key !== 'value' && key !== 'Value') return key;
  const unit = ownValue(holder(), key === 'value' ? 'unit' : 'Unit');
  return typeof unit === 'string' && IS_UNIT.test(unit) ? 'amount' : key;
}
