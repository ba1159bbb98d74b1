import { eachMatch } from '../support/matching';
import { contextOf, endsAName } from './context';
import { type Detector, NUMBER_GATES, isFragment } from './detector';

const CANDIDATE = /(?<![A-Za-z\d])(\d{3})([-. ]?)(\d\d)([-. ]?)(\d{4})(?![A-Za-z\d])/g;
const SSN_WORDS = / (?:ssns?|social|tin|taxpayer|tax id) /;

export const ssn: Detector = {
  gates: NUMBER_GATES,
  find(text, hint, report) {
    eachMatch(
      CANDIDATE,
      text,
      ({ 0: number, 1: area, 2: first, 3: group, 4: second, 5: serial, index }, end) => {
        if (area === '000' || area === '666' || area[0] === '9' || group === '00' || serial === '0000')
          return;
        const isInColumns = first === ' ' && /\d $/.test(text.slice(Math.max(0, index - 2), index));
        const hasItsShape = first !== '' && first === second && !isInColumns && !isFragment(text, index, end);
        if (
          (hasItsShape && !endsAName(text, index, number, hint)) ||
          SSN_WORDS.test(contextOf(text, index, hint).near)
        )
          report(index, end);
      },
    );
  },
};
