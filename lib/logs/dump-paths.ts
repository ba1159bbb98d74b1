// Paths in what util.inspect prints, as prettyPrint() does, and in JSON that was cut short.
import { eachMatch, endOf, matchAt } from '../support/matching';
import type { SpanFinder } from '../text/finders';
import type { PathState } from '../text/path-state';
import { Span } from '../text/span';
import { bracketedEnd, quotedEnd } from '../text/syntax/quotes';

const NEXT = /[^\s,]/g;
const KEY =
  /(?:([\p{L}\w$]+)|"([^"\n]*)"|'([^'\n]*)'|\[(?:Symbol\([^)\n]*\)|\w+)\])(?::| =>)\s+|"([^"\n]*)":/uy;
/** With the class that may stand before it, as in `User {` and `Map(1) {`. */
const OPENER =
  /(?:<ref \*\d+> )?(?:[A-Z][\w$]*(?:\(\d+\))? |\[Object: null prototype\] )?(?:\{|\[(?![A-Z]))/y;
const BARE = /[^,\n}\]]*/y;

interface Level {
  readonly paths: PathState | undefined;
  count: number;
}

export const dumpPaths = (root: PathState): SpanFinder => ({
  find(text) {
    const spans: Span[] = [];
    const levels: Level[] = [];
    eachMatch(NEXT, text, ({ 0: sign, index }, next) => {
      if (sign === '}' || sign === ']') return void levels.pop();
      const level = levels.at(-1);
      const member = level && matchAt(KEY, text, index);
      const key = member
        ? (member[1] ?? member[2] ?? member[3] ?? member[4] ?? '')
        : String(level && level.count++);
      const paths = level ? level.paths?.step(key) : root;
      const start = index + (member?.[0].length ?? 0);
      const inside = endOf(OPENER, text, start);
      const isError = inside === -1 && endOf(/\w*Error\b/y, text, start) !== -1;
      const rule =
        key === 'level' && levels.length === 1
          ? undefined
          : (paths?.rule ?? (inside === -1 && !isError ? paths?.unlisted : undefined));
      if (inside !== -1 && (!rule || rule.mask.kind === 'none')) {
        levels.push({ paths, count: 0 });
        return inside;
      }
      const quote = /["'`]/.test(text[start] ?? '') ? text[start] : '';
      const isBracketed = inside !== -1 || text[start] === '[';
      const [end, closed = end] = quote
        ? quotedEnd(text, start + 1, quote)
        : [isBracketed ? bracketedEnd(text, start) : endOf(BARE, text, start)];
      const last = end === -1 ? text.length : quote ? end : start + text.slice(start, end).trimEnd().length;
      if (rule && last > start + quote.length)
        spans.push(Object.assign(new Span(start + quote.length, last, rule), { key }));
      return end === -1 ? text.length : Math.max(next, closed);
    });
    return spans.length ? spans : undefined;
  },
});
