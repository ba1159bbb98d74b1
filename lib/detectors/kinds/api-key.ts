import { anyOf, eachMatch, endOf, matchAt, textBefore } from '../../support/matching';
import { gate, outlineOf } from '../../text/gates';
import { type Detector, type Report, allOf, findsAny } from '../detector';
import { looksLikeKey } from '../shapes';
import { introducedKey } from './introduced-key';
import { INTRODUCED, MARKED, PREFIXED } from './token-families';

const prefixed = anyOf(Object.values(PREFIXED));
const introduced = anyOf(Object.values(INTRODUCED));
const marked = Object.values(MARKED).map(([before, rest]) => ({
  before: new RegExp(`(?<=(${before.source}))`, 'y'),
  rest,
}));

// A token may follow an escaped line break.
const CANDIDATE = new RegExp(`(?:(?<![A-Za-z\\d])|(?<=\\\\[nrt]))${prefixed}|${introduced}`, 'g');
const MARK = new RegExp(marked.map(({ rest }) => `(${rest.source})`).join('|'), 'g');

/** A prefix, and the rest of a word. Without a separator after the prefix, only the dots show that it was cut. */
const STUMP = /(?<![\w+/-])(?:[A-Za-z\d]{2,12}[_.-]([\w-]{16,128})(?![\w+/-])|([\w-]{16,128})(?=\.\.\.|…))/g;
const WHOLE = new RegExp(prefixed, 'y');

/** A token was cut short if more of the same characters would make it fit a row. */
function findCutTokens(text: string, report: Report): void {
  eachMatch(STUMP, text, ({ 0: stump, 1: rest, 2: beforeDots, index }, end) => {
    const lengthened = stump + stump.slice(-8).repeat(16);
    if (looksLikeKey(rest ?? beforeDots) && endOf(WHOLE, lengthened, 0) > stump.length) report(index, end);
  });
}

/**
 * The prefilter reads all the rows in its one pass, so their number costs a harmless text nothing.
 * It counts no further than 8, so a token that was cut short passes too.
 */
const families: Detector = {
  gates: [
    gate(
      {
        test: (text) =>
          text.search(CANDIDATE) >= 0 || text.search(MARK) >= 0 || findsAny(findCutTokens, text),
      },
      undefined,
      outlineOf(new RegExp(`(?:[^A-Za-z\\d]|\\\\[nrt])${prefixed}|${introduced}|${MARK.source}`)),
    ),
  ],
  find(text, _hint, report) {
    findCutTokens(text, report);
    eachMatch(CANDIDATE, text, (match, end) =>
      report(end - match.findLast((group) => group !== undefined)!.length, end),
    );
    eachMatch(MARK, text, (match, end) => {
      const { before } = marked[match.findLastIndex((group) => group !== undefined) - 1];
      const head = matchAt(before, text, match.index)?.[1];
      return head ? report(match.index - head.length, end) : match.index + 1;
    });
  },
};

const AWS_SECRET = /(?<![A-Za-z\d+/])[A-Za-z\d+/]{40}(?![A-Za-z\d+/=])/g;
const AWS_SECRET_NAME = /(?:secret[\W_]?access[\W_]?key|aws[\W_]?secret(?:[\W_]?key)?)\W{0,8}$/i;

/** It has no prefix, only a name. */
const awsSecret: Detector = {
  gates: [gate(/(?:[Aa][Ww][Ss][^A-Za-z\d]?[Ss][Ee][Cc]|[Ee][Tt][^A-Za-z\d]?[Aa][Cc][Cc][Ee][Ss][Ss])/u)],
  find: (text, hint, report) =>
    eachMatch(AWS_SECRET, text, ({ index }, end) => {
      if (AWS_SECRET_NAME.test(index ? textBefore(text, index, 32) : hint)) report(index, end);
    }),
};

export const apiKey = allOf(families, awsSecret, introducedKey);
