// Finds masked bytes in a line that was rendered from the original data, where they stand as numbers.
import type { SpanFinder } from '../text/finders';
import { type Hidden, type MaskedBytes, isText } from '../text/hidden';
import { type Rule, Span } from '../text/span';

/** `[112,105]`, `[ 112, 105 ]`, `{"0":112,"1":105}` and `<Buffer 70 69>`: what opens the list, and one byte of it. */
const LISTS = [
  { opening: /\[(?=\s*\d)/g, byte: /,?\s*(?<value>\d{1,3})\b/y, radix: 10 },
  {
    opening: /\{(?=\s*\\*["']0)/g,
    byte: /,?\s*\\*["'](?<index>\d+)\\*["']: ?(?<value>\d{1,3})\b/y,
    radix: 10,
  },
  { opening: /<Buffer/g, byte: / (?<value>[\da-f]{2})\b/y, radix: 16 },
];
const STAR = 0x2a;

/** The masked bytes at the length of the original. If the lengths differ, all from the first change to the last is starred. */
function inPlace({ original, masked }: MaskedBytes): Uint8Array {
  if (original.length === masked.length) return masked;
  const shorter = Math.min(original.length, masked.length);
  let [head, tail] = [0, 0];
  while (head < shorter && original[head] === masked[head]) head++;
  while (head + tail < shorter && original.at(-1 - tail) === masked.at(-1 - tail)) tail++;
  return Uint8Array.from(original).fill(STAR, head, original.length - tail);
}

function spansIn(line: string, bytes: MaskedBytes, rule: Rule): Span[] {
  const masked = inPlace(bytes);
  return LISTS.flatMap(({ opening, byte, radix }) =>
    [...line.matchAll(opening)].flatMap((list) => {
      const spans: Span[] = [];
      byte.lastIndex = list.index + list[0].length;
      // util.inspect prints only the first bytes, so the list may end early.
      for (let count = 0, found; (found = byte.exec(line)); count++) {
        const { value, index } = found.groups!;
        const at = Number(index ?? count);
        if (parseInt(value, radix) !== bytes.original[at]) return [];
        if (masked[at] === bytes.original[at]) continue;
        const text = masked[at].toString(radix).padStart(radix === 16 ? 2 : 1, '0');
        spans.push(new Span(byte.lastIndex - value.length, byte.lastIndex, rule, text));
      }
      return spans;
    }),
  );
}

export function printedBytes(hidden: readonly Hidden[]): SpanFinder | undefined {
  const records = hidden.filter(({ bytes }) => bytes);
  if (!records.length) return undefined;
  return {
    find(line) {
      const spans = records.flatMap((one) =>
        spansIn(line, one.bytes!, isText(one) ? one.edits[0].rule : one.rule),
      );
      return spans.length ? spans : undefined;
    },
  };
}
