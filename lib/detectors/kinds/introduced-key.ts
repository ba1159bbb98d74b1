// A random value after a word for a credential, however the two are joined:
// `weatherkey=…`, `Unseal Key 3: …`, `setApiKey("…")`, `acme_live_…`.
import { lazy } from '../../support/lazy';
import { endOf, inAnyCase, matchAt, oneOf, textBefore } from '../../support/matching';
import { gateBy } from '../../text/gates';
import { type Scan, near } from '../../text/scan';
import type { Detector, Report } from '../detector';
import { LOOSE_WORDS, PREFIXES, SHORT_WORDS, SURE_WORDS, VENDORS } from '../names/credential-words';
import { isCredential } from '../names/introduction';
import { mayStartKey } from '../shapes';

/** A word is written as `word`, `Word` or `WORD`. A short one in another spelling is a chance run in base64. */
const SPELLING = /^(?:[A-Z]?[a-z]+|[A-Z]+|\w{6,})$/;

const GLUED = `${SURE_WORDS} ${LOOSE_WORDS}`;

const regexes = lazy(() => {
  // Too many URLs and names hold `api`, so it counts only where it is assigned to.
  const name = `${oneOf(GLUED)}|api(?=["']? ?[:=]|$)`;
  const alone = `${oneOf(`${SHORT_WORDS} ${VENDORS}`)}(?![a-z])`;
  return {
    word: new RegExp(`${name}|(?<![a-z])(?:${alone}|${oneOf(PREFIXES)}(?=[_-]))`, 'gi'),
    lastWord: new RegExp(`(?:${name}|(?<![a-z])${alone})(?=[\\d_ -]{0,3}$)`, 'i'),
  };
});

/** The punctuation and white space between two words. A full stop, `;`, `&` or `}` ends the search. */
const JOINT = /(?:\\[nrt]|[\s"'`\\:=>([\]){,|?_/：“‘-]|[.+](?! )){0,48}/y;
const WORD_BETWEEN = /[A-Z]?[a-z]{1,15}|[A-Z]{1,15}(?![a-z])|\d{1,3}(?!\d)/y;
const MAX_WORDS_BETWEEN = 4;

/** An `@` belongs to the value unless a host follows it, and a colon does if another long run follows it. */
const CHARACTER = String.raw`(?:[\w+/.~%!#$^-]|@(?![a-z\d-]{1,64}[./:])|:(?=[\w+/-]{12}))`;
/** A value is judged by its start, which keeps the search linear. */
const SAMPLE = new RegExp(`${CHARACTER}{10,96}`, 'y');
const VALUE = new RegExp(`${CHARACTER}{1,8192}(?<![.!])={0,2}`, 'y');
/** The word is only the start of a name that `AFTER_WORD` rules out, such as `tokenizer`. */
const GOES_ON = /[a-z]{3}|[a-z]{2}(?![A-Z\d])|_id|s[_{/]/y;

/** Reports the value if it is a credential, and gives its end. */
function reportValue(
  text: string,
  start: number,
  before: string,
  word: string,
  gap: string,
  report: Report,
): number | undefined {
  const value = mayStartKey(text, start) && matchAt(SAMPLE, text, start)?.[0];
  if (!value || !isCredential({ before, word, gap, value: value.replace(/[.!]+$/, '') })) return undefined;
  const end = endOf(VALUE, text, start);
  // Base64 may start with what also joins words.
  const signs = /(?<=[\s"'`:=])[+/_-]{1,2}$/.exec(gap)?.[0].length ?? 0;
  report(start - signs, end);
  return end;
}

/** A member that is called just `id`, and the prefix of its value. In "client id: …" the name has two words. */
const OWN_ID = /(?:(?:^|[{,\n])\s*id: ?|["']id\\?["']: ?|(?<![\w.-])id=)\\?["']?[a-z]{1,16}_$/;

/** Such an id is a key all the same, as `whsec_test_…` is. */
const PREFIX_OF_KEY = /(?:sec|secret|api|key|tok|token|auth|pat|priv|access|(?<![a-z])[a-z]k)_$/;

/** In `{ id: 'feat_test_…' }`, "test" is the mode that the object was made in. */
const isModeOfId = (word: string, before: string, hint: string): boolean =>
  word === 'test' &&
  !PREFIX_OF_KEY.test(before) &&
  (OWN_ID.test(before) || (hint === 'id' && /^[a-z]{1,16}_$/.test(before)));

function findInText(text: string, hint: string, report: Report, scan: Scan): void {
  scan.eachMatch(regexes().word, NEAR_WORD, text, ({ 0: word, index }, wordEnd) => {
    if (endOf(GOES_ON, text, wordEnd) >= 0 || !SPELLING.test(word)) return undefined;
    const before = textBefore(text, index, 48);
    if (isModeOfId(word, before, hint)) return undefined;
    const starts: number[] = [];
    for (let at = wordEnd; at >= 0 && starts.length <= MAX_WORDS_BETWEEN;) {
      const start = endOf(JOINT, text, at);
      // A value starts after a joint, or right after the word itself.
      starts.push(start > at || at === wordEnd ? start : -1);
      at = endOf(WORD_BETWEEN, text, start);
    }
    for (const start of starts) {
      const end =
        start < 0 ? undefined : reportValue(text, start, before, word, text.slice(wordEnd, start), report);
      if (end) return end;
    }
    return undefined;
  });
}

function findUnderName(text: string, hint: string, report: Report): void {
  const name = hint.slice(-48);
  const match = regexes().lastWord.exec(name);
  if (match) reportValue(text, 0, name.slice(0, match.index), match[0], '=', report);
}

/** For the gate: what may follow the word. Common names such as `author`, `key_id` and `keys_url` do not pass. */
const AFTER_WORD = String.raw`(?:[^a-z_]|_(?:[^i]|i[^d])|s[^a-z_{/]|[a-z]{1,2}[A-Z\d])`;

const anyWord = (list: string): string => oneOf(inAnyCase(list));

/** A vendor is known here by its first letters, which keeps the prefilter small. The text's edges count as line breaks. */
function outline(): RegExp {
  const assigned = String.raw`["']? *[:=\n]`;
  const vendor = `${anyWord(VENDORS.replace(/(?<=[a-z]{6})[a-z]+/g, ''))}[A-Za-z]*(?:${assigned}| [\\w-]{8})`;
  const alone = `${vendor}|${anyWord(SHORT_WORDS)}[^A-Za-z]|${anyWord(PREFIXES)}[_-]`;
  return new RegExp(`${anyWord(GLUED)}${AFTER_WORD}|${anyWord('api')}${assigned}|[^A-Za-z](?:${alone})`);
}

/** In `"openai": …` the gate's match ends after the quote. */
const NEAR_WORD = near([gateBy(outline)], 16);

export const introducedKey: Detector = {
  gates: NEAR_WORD.gates,
  find(text, hint, report, scan) {
    findUnderName(text, hint, report);
    findInText(text, hint, report, scan);
  },
};
