import { onDemand } from '../../libraries/on-demand';
import { lazy } from '../../support/lazy';
import { gate } from '../../text/gates';
import { near } from '../../text/scan';
import type { Detector } from '../detector';

/** The shortest has 15 characters, and an id in lower-case hex has letters all through. */
const CANDIDATE =
  /\b([A-Za-z][A-Za-z])\d\d(?!(?<=[a-f][a-f]..)\d*[a-f]\d*[a-f]\d*[a-f][\da-f]*\b)(?=(?:[ -]?[A-Za-z\d]){11})/g;

const countries = lazy(() => onDemand.iban().countrySpecs);

/** ISO 7064 MOD 97-10. */
function hasCheckDigits(iban: string): boolean {
  let rest = 0;
  for (const char of iban.slice(4) + iban.slice(0, 4)) {
    const value = parseInt(char, 36);
    rest = (rest * (value > 9 ? 100 : 10) + value) % 97;
  }
  return rest === 1;
}

/** A group of a UUID, such as `be12-`, does not pass. */
const AT_START = near([
  gate(/(?<!\w)(?:[A-Z][A-Za-z]\d\d(?:[ -]?\w){5}(?:[ -]?\w){6}|[a-z][A-Za-z]\d\d(?: ?\w){5}(?: ?\w){6})/u),
]);

export const iban: Detector = {
  gates: AT_START.gates,
  find(text, _hint, report, scan) {
    scan.eachMatch(CANDIDATE, AT_START, text, ({ 1: country, index }) => {
      const length = countries()[country.toUpperCase()]?.chars;
      if (!length) return;
      const written = new RegExp(`^(?:[ -]?[A-Za-z\\d]){${length}}(?![A-Za-z\\d])`).exec(
        text.slice(index, index + 2 * length + 1),
      )?.[0];
      // Lower case with dashes is how UUIDs are written.
      if (!written || (country >= 'a' && written.includes('-'))) return;
      if (hasCheckDigits(written.replace(/[ -]/g, ''))) report(index, index + written.length);
    });
  },
};
