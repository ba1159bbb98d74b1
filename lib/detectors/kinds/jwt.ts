import { eachMatch } from '../../support/matching';
import { gate } from '../../text/gates';
import type { Detector } from '../detector';

// The parts after the first are optional so that a failed run is consumed, not tried again from its middle.
const CANDIDATE =
  /eyJ[\w-]{7,}(?:={0,2}\.([\w-]*)(?:={0,2}(\.[\w-]*)(?:\.[\w-]{16,}\.[\w-]{16,})?={0,2})?)?/g;

export const jwt: Detector = {
  gates: [gate(/eyJ/u, ['J'])],
  find(text, _hint, report) {
    eachMatch(CANDIDATE, text, ({ 1: payload, 2: signature, index }, end) => {
      // A token that was cut short still shows its claims.
      if (signature !== undefined || payload?.startsWith('eyJ')) report(index, end);
    });
  },
};
