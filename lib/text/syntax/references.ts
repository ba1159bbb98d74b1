// What stands in for a secret in a script, a template or a manual: `$SHOP_TOKEN`, `%s`, `<your-token>`.
import { lazy } from '../../support/lazy';
import { anyOf, endOf, oneOf } from '../../support/matching';

const NOUNS = 'token key secret password passwd pass pwd passphrase credentials jwt auth cookie pat'.split(
  ' ',
);
const LOWER = oneOf(NOUNS.join(' '));
const UPPER = oneOf(NOUNS.join(' ').toUpperCase());
const TITLE = oneOf(NOUNS.map((noun) => noun[0].toUpperCase() + noun.slice(1)).join(' '));

/** `$ecret1` and `$UMMER` are passwords. A variable has several words in capitals, or says what it holds. */
const WORDS_OF_VARIABLE = oneOf(String.raw`
  [A-Z]{2,32}(?:_[A-Z]{2,32}){1,8}
  (?:[A-Z][A-Z\d]{0,31}_){0,8}(?:PG|API)?${UPPER}
  (?:[a-z]{1,32}_){0,8}${LOWER}
  [a-z][A-Za-z]{0,32}${TITLE}
`);
/** In `$uperSecret` the dollar stands for an S. */
const VARIABLE = `(?!uper|UPER|ec[ru]|EC[RU]|trong|TRONG)${WORDS_OF_VARIABLE}`;
const DESCRIPTION = String.raw`[A-Za-z]{0,16}(?:[-_ ][A-Za-z]{1,16}){0,5}[-_ ]?(?:${LOWER}|${UPPER}|${TITLE})(?:[-_ ](?:here|HERE))?`;

const FORMS = Object.values({
  shell: new RegExp(String.raw`\$(?:env:)?${VARIABLE}|\$\{[A-Za-z_][\w.]{0,64}\}|\$\(${VARIABLE}\)`),
  // With a comma, a fallback follows, which may be the secret.
  serverless: /\$\{(?:self|env|opt|ssm):[\w./-]{1,96}(?:\$\{(?:self|sls|opt):[\w.]{1,64}\}[\w./-]{0,64})?\}/,
  file: /\$\((?:cat |< ?)[\w./~-]{1,128}\)/,
  // `%secret%` is as likely a password.
  windows: new RegExp(`%(?![a-z]{1,16}%)${VARIABLE}%`),
  format: /%[sdvqjoO]|%\([a-z_]{1,32}\)s|\{\d\}/,
  template: /\$?\{\{ ?[\w.][\w. -]{0,96}\}\}/,
  inBrackets: new RegExp(String.raw`<${DESCRIPTION}>|#\{${DESCRIPTION}\}|\{(?:api[-_]?)?[Kk]ey\}`),
  yours: new RegExp(
    `YOUR_(?:[A-Z]{1,16}_){0,4}${UPPER}(?:_HERE)?|your[-_](?:[a-z]{1,16}[-_]){1,4}(?:key|token)(?:[-_]here)?`,
  ),
  property: /(?:process|import\.meta|Bun)\.env\.[A-Za-z_]\w{0,64}!?/,
  lookup:
    /(?:process\.env|os\.environ|\$?_?ENV|(?:\w{1,16}\.){0,2}(?:[Gg]etenv|env|environ\.get|env\.get))[[(]["']\w{1,64}["'][\])]/,
});

/** The source of a regex for one reference, perhaps after a scheme such as `Bearer`. */
const REFERENCE = `(?:(?:[Bb]earer|Basic|[Tt]oken|Bot) )?${anyOf(FORMS)}`;

export const STARTS_REFERENCE = lazy(() => new RegExp(REFERENCE, 'y'));
const WHOLE = lazy(() => new RegExp(`^${REFERENCE}(?:[.,;]|\\\\n)?$`));

/** Few values even start like a reference, and each of the two regexes compiles to 100 kB. */
export const isReference = (text: string): boolean =>
  text.length <= 256 && endOf(STARTS_REFERENCE(), text, 0) !== -1 && WHOLE().test(text);
