// Words after a secret's name that go on with a sentence, and so are no value.
import { endOf, oneOf, textBefore } from '../../support/matching';
import type { Pair } from './pair';

const REACH = 120;

/** Go's `--- PASS: TestTotal`, and its like for benchmarks, examples and gocheck. */
const GO_TEST =
  / (?:(?:Test|Benchmark|Example|Fuzz)(?:(?<=--- PASS: \w{4,9})|\S{0,256} \(\d)|\w{1,64}_test\.go:\d)/y;
/** automake names a script or a program: `tests/basket`, `test-total`, `basket.sh`. But `test-pass` is a password. */
const TEST_FILE =
  / (?:(?:tests?|t|spec|src)\/[a-z]{2}|(?:test|check)[_-](?!pass|pw|secret)[a-z_-]{2,64}(?!\S)|[\w/.-]{1,128}(?:\.(?:sh|test|tap|exp|py|pl|[jt]sx?)|[a-z][_-]tests?)(?!\S))/y;
const WORD = '(?:[A-Za-z][a-z]{0,20}(?:[A-Z][a-z]{2,20}){0,4}|[A-Z]{2,5})';
/** One word alone may be a password, and so may a word before the next pair, as in `PASS: plum HOST: db`. */
const TITLE = new RegExp(String.raw` ${WORD}(?: [›>-])? (?![\w.-]{1,64} ?[:=])[\w/]`, 'y');
/** A word with letters, a digit and a sign is no part of a title: `PASS: my S3cret!9`. */
const CHOSEN_WORD = /(?: [A-Za-z]{1,20}){1,2} (?=\S{0,40}\d)(?=\S{0,40}[A-Za-z])\w{1,40}[!@#$%^&*]/y;
const ONE_NAME = / [a-z][a-z_-]{0,64}(?=\r?\n|$)/y;
const OTHER_RESULT = /(?:^|\n)(?:X?FAIL|X?PASS|SKIP): /;
/** In `SMTP PASS: …` the word before it is part of the name. A logger's level is not. */
const AFTER_WORD =
  /(?<!\b(?:info|debug|verbose|silly|trace|warn|error|log|ok|test|\d+Z?))(?<=[a-z])(?:,? |[/.])$/i;
const AFTER_LOGIN = /\b(?:user(?:name)?|login|e?mail|account|host)[:=].*\n?.*$/i;

/** Whether the pair is a line of a test report, such as `PASS: renders the empty basket`. */
export function isTestResult(text: string, { name, nameStart, quote, separator, end }: Pair): boolean {
  if (name !== 'PASS' || separator !== ':' || quote) return false;
  const before = textBefore(text, nameStart, REACH);
  if (AFTER_WORD.test(before) || AFTER_LOGIN.test(before) || endOf(CHOSEN_WORD, text, end) !== -1)
    return false;
  if ([GO_TEST, TEST_FILE, TITLE].some((form) => endOf(form, text, end) !== -1)) return true;
  return endOf(ONE_NAME, text, end) !== -1 && OTHER_RESULT.test(before + text.slice(end, end + REACH));
}

/** None of these is a likely password, as "default" or "empty" would be. */
const SAYS_OF_OPTION = oneOf(`
  are were has have had does did doesn't isn't wasn't can cannot can't could may might should shall will won't would
  not nor if when unless instead via for from in on as but because together only also already specified provided given supplied
  (?:expect|require|need|take|accept|conflict|override|overwrite|ignore|allow|contain|expire|look|seem|appear|want)(?:e?d|s)
  implies specifies sets reads missing deprecated
`);
/** Any other verb is known by the article after it: `--token enables the upload`. */
const VERB_AND_ARTICLE = '[a-z]{2,16}(?:s|ed) (?:an?|the|no|your) [a-z]';
const REST_OF_SENTENCE = new RegExp(
  String.raw` (?:${SAYS_OF_OPTION}(?=[.,:;]?(?:\s|$)|["'])|${VERB_AND_ARTICLE})`,
  'y',
);

/** Whether a sentence speaks of the option that ends at a place, as in `--token expects a value`. */
export const speaksOfOption = (text: string, end: number): boolean =>
  endOf(REST_OF_SENTENCE, text, end) !== -1;
