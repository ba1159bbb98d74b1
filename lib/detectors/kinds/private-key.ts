import { eachMatch, endOf } from '../../support/matching';
import { gate } from '../../text/gates';
import type { Detector } from '../detector';
import { isKeyMaterial } from '../shapes';

export const KEY_BEGIN = /-{4,5} ?BEGIN [A-Z\d ]{0,40}PRIVATE KEY(?: BLOCK)? ?-{4,5}/g;
const NEXT_MARKER = /-{4,5} ?(?:BEGIN|(END)) /g;
/** Line breaks as they are, as JSON escapes them, and as util.inspect joins the lines of a string. */
const GAP = /(?:\s|\\{1,16}[rn]|['"] \+\s{1,200}['"]){0,256}/y;
const BODY_LINE = /(?:Proc-Type|DEK-Info|Version|Comment): [^\r\n\\]*|[A-Za-z\d+/=]+/y;

const skip = (regex: RegExp, text: string, at: number): number => Math.max(at, endOf(regex, text, at));

/** The end of the lines of base64 that follow, for a key that has no END line. */
function cutShortEnd(text: string, start: number): number {
  let end = start;
  for (let at = start; ; at = skip(GAP, text, end)) {
    const lineEnd = skip(BODY_LINE, text, at);
    const line = text.slice(at, lineEnd);
    if (!line || !(isKeyMaterial(line) || (at === start && line.startsWith('M')))) return end;
    end = lineEnd;
  }
}

/** Hides the body and leaves the BEGIN and END lines, which tell the reader what was there. */
export const privateKey: Detector = {
  gates: [gate(/PRIVATE KEY/u, ['VATE KEY'])],
  find(text, _hint, report) {
    eachMatch(KEY_BEGIN, text, (_match, headerEnd) => {
      const start = skip(GAP, text, headerEnd);
      NEXT_MARKER.lastIndex = start;
      const marker = NEXT_MARKER.exec(text);
      // In JSON, an END line in another string belongs to another text.
      const body = marker?.[1] ? text.slice(start, marker.index) : undefined;
      const trailing = body && /(?:\s|\\{1,16}[rn]){1,8}$/.exec(body.slice(-40))?.[0].length;
      const end =
        body === undefined || /"\s?:/.test(body)
          ? cutShortEnd(text, start)
          : start + body.length - (trailing || 0);
      // Lines that were starred one by one keep their line ends.
      if (end > start && (body === undefined || /[^*\s]/.test(body))) report(start, end);
      return end;
    });
  },
};
