import { beside, gate } from '../../text/gates';
import { near } from '../../text/scan';
import { type Detector, NUMBER, isFragment } from '../detector';
import { REACH, contextOf, endsAName } from '../names/context';

const CANDIDATE = /(?<![A-Za-z\d])(\d{3})([-. ]?)(\d\d)([-. ]?)(\d{4})(?![A-Za-z\d])/g;
const SSN_WORDS = / (?:ssns?|social|tin|taxpayer|tax id) /;

const SHAPE = gate(/\d\d\d[-. ]\d\d[-. ]\d\d\d\d/);
const WORD_START = gate(/[Ss](?:sn|SN|ocial|OCIAL)|T(?:in|IN|ax|AX)|(?<![a-z])t(?:in|ax)/);
const NEAR_SIGN = near([beside(NUMBER, SHAPE), beside(NUMBER, WORD_START)], REACH);

export const ssn: Detector = {
  gates: NEAR_SIGN.gates,
  find(text, hint, report, scan) {
    scan.eachMatch(
      CANDIDATE,
      NEAR_SIGN,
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
