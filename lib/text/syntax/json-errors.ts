// The error of JSON.parse quotes ten characters on either side of the fault:
// Unexpected token 'W', ..."assword": Wren2Grave"... is not valid JSON
import { FOUR_STARS } from '../../strategies/mask';
import { eachMatch } from '../../support/matching';
import { type Rule, Span } from '../span';
import type { Syntax } from './name-search';

const MARKER = / is not valid JSON/;
const ERROR =
  /Unexpected token \\{0,7}'(?<token>[^]{1,8}?)\\{0,7}', (?<cut>\.{3})?\\{0,7}"(?<excerpt>[^]{1,160}?)\\{0,7}"(?:\.{3})? is not valid JSON/dg;
/** What is left of a key stays, since it tells where the fault is. */
const END_OF_KEY = /^(?:[\s,{]*\\*")?[\w$.-]*\\*"\s*:\s*/;
/** What a faulty writer of JSON puts in place of a value. */
const NO_VALUE = /^(?:undefined|NaN|Infinity|None|True|False)[\s,}\]"\\]*$/;

/** An excerpt that starts in the middle of the JSON has lost the names that would tell whether it holds a secret. */
const NAME_CUT_OFF: Rule = { kind: 'field', name: 'field cut off by JSON.parse', mask: FOUR_STARS };

/** It amends the spans that the other syntaxes have found in an excerpt, so it has to run after them. */
export const jsonErrors: Syntax = {
  marker: MARKER,
  cue: MARKER,
  find({ text, spans }) {
    const ahead = spans.toSorted((a, b) => b.start - a.start);
    eachMatch(ERROR, text, ({ groups, indices }) => {
      const { token, cut, excerpt } = groups!;
      const [start, end] = indices!.groups!.excerpt;
      let isHidden = false;
      while (ahead.length && ahead.at(-1)!.start < end) {
        const span = ahead.pop()!;
        if (span.start < start) continue;
        // A quote that opens in the excerpt may never close, and would take the stack with it.
        span.end = Math.min(span.end, end);
        isHidden ||= span.rule.mask.kind !== 'none';
      }
      const key = END_OF_KEY.exec(excerpt)?.[0] ?? '';
      if (cut && key !== excerpt && !NO_VALUE.test(excerpt.slice(key.length))) {
        spans.push(new Span(start + key.length, end, NAME_CUT_OFF));
        isHidden = true;
      }
      // The token is a character of the value, unless it is JSON's own punctuation.
      if (isHidden && !/^[\s\\'",:[\]{}]+$/.test(token))
        spans.push(new Span(...indices!.groups!.token, NAME_CUT_OFF));
    });
  },
};
