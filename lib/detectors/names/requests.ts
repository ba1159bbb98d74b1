// In an access line, the words of the path and of the user agent do not label the numbers that follow them.
import { textBefore } from '../../support/matching';

const MAX_REQUEST = 256;
const STATUS = String.raw`(?:10[01]|20[0-7]|30[0-8]|4[0-3]\d|44[49]|451|49\d|5[0-3]\d)`;

/** The end of a request's path or of a product's name. */
const END_OF_NAME = new RegExp(
  [
    // `HTTP/1.1`, `Safari/537.36` and `Mobile/15E148`.
    String.raw`(?<=HTTP)/[23]\b|(?<=[A-Za-z])/(?=\d{1,4}(?:\.\d|[A-Z]\d))`,
    // `/api/sms 502`, unless the status may be the area code of `415 555 2671`.
    String.raw`(?<![^\s"'])(?:https?:)?/[^\s"']*["']? (?:- |-> )?(?=${STATUS} (?!\d{3} \d{4}\b))`,
  ].join('|'),
  'g',
);
/** A status, a size, a time or a version has no bracket or hyphen, and no group of it starts with a zero. */
const PLAIN_NUMBER = /^(?!.*(?:^| )0\d)[\d .]+$/;
/** In "POST /sms 200 sent to 5550142", the sentence goes on. */
const AFTER_WORD = /(?:(?<!\S)(?!ms )[A-Za-z][\w-]*|[:=]) *$/;

/**
 * If the number is a figure after a path or a product, this gives the text between the two. Only words in that text
 * can label the number. For `"GET /sms HTTP/1.1" 502 10482` it is `1.1" `.
 */
export function textSinceRequest(text: string, start: number, number: string): string | undefined {
  const before = textBefore(text, start, MAX_REQUEST);
  const isVersion = /^\d{1,4}\.\d+\.\d+\.\d{3,}$/.test(number);
  if (!PLAIN_NUMBER.test(number) || (!isVersion && AFTER_WORD.test(before))) return undefined;
  const last = [...(before + number).matchAll(END_OF_NAME)].at(-1);
  if (!last) return undefined;
  const end = last.index + last[0].length;
  // In `/sms/415.555.2671` the number is part of the path.
  const isInPath =
    end === before.length && last[0] === '/' && /(?:^|\s|\/)\/?[a-z]+\/$|\/\w+\/$/.test(before.slice(-32));
  return isInPath ? undefined : before.slice(end);
}
