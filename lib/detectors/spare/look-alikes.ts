// What stands under the name of a secret and is none. Only the presets ask; in doubt, the answer is no.
import { oneOf } from '../../support/matching';
import type { Mention } from '../../text/names';
import { isReference } from '../../text/syntax/references';
import { words } from '../names/context';
import { MODEL_AND_COIN_TOKENS, OTHER_PASSES, OTHER_TOKENS } from '../names/credential-words';
import { looksLikeKey } from '../shapes';
import { isCauseOfError, isStatusLine } from './causes';
import { onlyDescribes } from './descriptions';
import { isHarmlessLink } from './links';
import { isSourceCode } from './source-code';

interface LookAlike {
  /** The names that it is found under, as lower-case words with spaces between them. Any name, if there is none. */
  readonly names?: RegExp;
  /** `text` is the value if that is simple, and `qualifier` the word before the last of the name. */
  fits(text: string | undefined, mention: Mention, qualifier: string): boolean;
}

const wordIn = (list: string): RegExp => new RegExp(`^${oneOf(list)}$`, 'i');
const valueIs =
  (shape: RegExp): LookAlike['fits'] =>
  (text) =>
    text !== undefined && text.length <= 256 && shape.test(text);

/** The keys beside a member, or the text around it. */
const neighbours = ({ holder, before = '', after = '' }: Mention): string =>
  holder ? ` ${Object.keys(holder()).slice(0, 32).join(': ')}:` : `${before.slice(-60)} ${after}`;

const NO_CREDENTIAL = wordIn(OTHER_TOKENS);
const OF_MODELS_AND_COINS = wordIn(MODEL_AND_COIN_TOKENS);
const NO_PASSWORD = wordIn(OTHER_PASSES);
const COIN = /^(?:0x[\da-fA-F]{40}|W?(?:ETH|BTC)|USD[CT]|DAI|SOL|BNB|MATIC|XRP)$/;
const BESIDE_MODELS_AND_COINS =
  /\b(?:(?:top_?)?log_?probs?|token_?(?:id|str)|start_offset|decimals|chain_?id)\\?["']? ?[:=]/i;
const RANGE = String.raw`(?:[~^]|[<>]=? ?)\d+(?:\.[\dx]+){0,2}|v?\d+\.\d+\.[\dx]+|\d+\.x`;
/** pnpm writes a version's peers after it: `9.2.0(encoding@0.1.13)`, and formerly `9.2.0_encoding@0.1.13`. */
const WITH_PEERS =
  /^\d+\.\d+\.\d+(?:-[a-z]+[.\d]*)?(?:[(_][@\w./+-]+@\d+\.\d+\.\d[\w.+@()/-]*|\(patch_hash=\w+\)?)$/;
/** bun's entry for a package is a list that starts with its name and version. */
const BUN_ENTRY = /^(?:\[\s*")?((?:@[\w.-]+\/)?[\w.-]+)@\d+\.\d+\.\d/;
const VERSION = new RegExp(
  String.raw`^(?:(?:npm:(?:[\w@/.-]+@)?|workspace:)?(?:${RANGE})(?:-[a-z]+[.\d]*)?(?: \|\| | |$))+$|^(?:workspace:)?[*^]$|^(?:latest|catalog:)$`,
);
/** What events, scopes and commands are named for. */
const ACTION = `${oneOf(`
  refresh creat read writ updat delet revok rotat renew issu generat list get set verif(?:y|ied) validat check reset chang
  forgot expir sav stor clear remov add manag request exchang fetch load sync import export encrypt decrypt sign send sent
  receiv introspect prun purg cleanup fail error success invalid missing start view edit grant
`)}(?:e|e?d|e?s|ing)?`;
const ACTIONS = new RegExp(`^${ACTION}(?:[:_-](?:${ACTION}|all|own|any))*[.,]?$`);
/** After `password:`, a word such as "success" or "start" may be the password. */
const OF_PASSWORDS = /^(?:reset|chang|forgot|updat|verif|validat|expir|rotat|generat|set|read|writ)|[:_-]/;
const COUNTED = /^(?:n|num|number|count|total|max|min|failed|expired|invalid|missing|revoked|active|issued) /;
/** The `=` that ends base64. In `name="plum"` and `name=[1, 2]` a value follows. */
const PADDING = /^==?(?![\w[{]|\\*["'`][^\s,;:)}\]>"'\\/<])/;
const BESIDE_PALAU = ['PA', 'PE', 'PG', 'PH', 'PK', 'PL', 'PT', 'PY'];

function isLockedPackage(text: string | undefined, { name, value }: Mention): boolean {
  const first: unknown = Array.isArray(value) ? value[0] : text?.[0] === '[' && text;
  const locked = typeof first === 'string' && BUN_ENTRY.exec(first.slice(0, 256))?.[1];
  if (locked) return locked.split('/').at(-1) === name.split('/').at(-1);
  return (
    text !== undefined &&
    ((text.length <= 256 && VERSION.test(text)) || (text.length <= 1024 && WITH_PEERS.test(text)))
  );
}

/** `PW` is Palau where the codes of the countries around it in the alphabet are keys too. */
function isInCountryTable(text: string | undefined, { name, holder }: Mention): boolean {
  if (!holder || text === undefined || /\d/.test(text)) return false;
  const table = holder();
  return BESIDE_PALAU.every((code) => Object.hasOwn(table, name === 'pw' ? code.toLowerCase() : code));
}

/** Each row needs samples in spec/detectors/samples/look-alikes.ts. */
export const LOOK_ALIKES: Record<string, LookAlike> = {
  empty: { fits: valueIs(/^(?:=?|true|false|True|False|None|nil|\[\]|\{\})$/) },
  placeholder: {
    fits: valueIs(
      /^(?:\$\{[A-Za-z_][\w.]*\}?|\$?\{\{ ?[\w. ]+ ?\}\}|[[<](?:redacted|REDACTED|FILTERED|hidden|none|empty|binary data)[\]>]?)$/,
    ),
  },
  reference: { fits: (text) => text !== undefined && isReference(text) },
  sourceCode: { fits: isSourceCode },
  // Drone and Helm take the name of a stored secret here.
  nameOfSecret: {
    names: /^(?:from|existing) secret$/,
    fits: valueIs(/^(?:[A-Z]{2,16}(?:_[A-Z]{2,16})+|[a-z]{2,16}(?:[_-][a-z]{2,16})+)$/),
  },
  link: { fits: (text, { name }) => text !== undefined && isHarmlessLink(name, text) },
  counter: {
    names: /(?:token|cookies|secrets|credentials|keys|passwords)$/,
    fits: (text, { name }) =>
      COUNTED.test(words(name).join(' '))
        ? /^\d{1,3}$/.test(text!)
        : /s$/i.test(name) && /^\d{1,2}$/.test(text!),
  },
  lifetimeUnit: { names: /token$/, fits: valueIs(/^(?:seconds|minutes|hours|days)$/) },
  palau: { names: /^pw$/, fits: isInCountryTable },
  userDatabase: { names: /^passwd$/, fits: (_text, { before }) => /\bgetent $/.test(before ?? '') },
  nameWithColons: {
    fits: (text, { name, after }) =>
      !!text &&
      text.length <= 64 &&
      !!after?.startsWith(`:${text}`) &&
      ACTIONS.test(text) &&
      (!/pass|pwd/i.test(name) || OF_PASSWORDS.test(text)),
  },
  graphQlVariable: {
    fits: (text, { name, before }) =>
      before !== undefined &&
      (name[0] === '$'
        ? /^\[?[A-Z][A-Za-z]*!?\]?!?(?:[,){]|$)/.test(text!)
        : text!.split(/[,)}]/)[0] === `$${name}`),
  },
  flag: {
    names: /^(?:has|is|use|uses|should|needs?|requires?|allow|enable|show|with|include|remember|save) /,
    fits: valueIs(/^(?:yes|no|on|off|[01yn])$/i),
  },
  sqlExpression: {
    fits: (text, { name, before = '', after = '' }) =>
      /^ ?=/.test(after) &&
      /\b(?:set|on|where) /i.test(before) &&
      (/^(?:NULL|DEFAULT|[a-z_]+\(\)?)$/.test(text!) ||
        /^[a-z]\w{0,31}\.(\w+)$/i.exec(text!)?.[1] === name.split('.').at(-1)),
  },
  odataToken: { names: /^(?:skip|delta)token$/, fits: () => true },
  mysqlFlag: {
    names: /^password$/,
    fits: (text, { before }) => /^(?:YES|NO)$/.test(text!) && !!before?.endsWith('using '),
  },
  switch: {
    fits: (text, { name, after }) =>
      name.startsWith('--') &&
      !after?.startsWith('=') &&
      (/^--(?:no|ask|skip|with|show|print|generate)-/.test(name) ||
        /^(?:flag|option|argument|parameter|is|was|must|or|and|to|with|requires)$/.test(text!)),
  },
  packageVersion: {
    names: /(?:token|cookies?|secrets?|jwt|otp|credentials?|authorization|\w ?(?:password|passwd)|\wpass)$/,
    fits: (text, mention) => !/[A-Z]/.test(mention.name) && isLockedPackage(text, mention),
  },
  folder: { names: /^(?:old ?)?pwd$/, fits: valueIs(/^(?:\/[\w.@ -]+(?:\/|$)|\/$|~(?:\/|$)|[A-Z]:\\)/) },
  file: { fits: valueIs(/^(?:\.{0,2}|~)(?:\/[\w.@-]+)+\.(?:json|pem|key|p12|pfx|ya?ml|txt|[cm]?[jt]s)$/) },
  document: {
    fits: valueIs(/^(?:\.{1,2}\/)?(?:[a-z]+(?:[-_][a-z]+)*\/)+[a-z]+(?:[-_][a-z]+)*\.(?:md|html)$/),
  },
  partOfArn: { names: /^(?:secret|token)$/, fits: (_text, { before }) => /\barn:\S+:$/.test(before ?? '') },
  partOfBase64: {
    fits: (_text, { name, before, after }) =>
      PADDING.test(after ?? '') &&
      /[A-Za-z\d+/]{20}$/.test(before + name) &&
      looksLikeKey(/[\w+/]*$/.exec(before + name)![0]),
  },
  route: { fits: (text, { name }) => text === undefined && name[0] === '/' },
  setting: {
    names: /(?:credentials|secrets?|token|authorization|cookies?)$/,
    fits: valueIs(/^(?:same-origin|include|omit|inherit|read|write|none)(?: +# .*)?$/),
  },
  otherToken: {
    names: /(?:^| )token$/,
    fits: (text, { name }, qualifier) =>
      NO_CREDENTIAL.test(qualifier) ||
      // AWS makes requests idempotent with these. Vault's client_token is a secret.
      /^client_?request_?token$/i.test(name) ||
      (/^[Cc]lientToken$/.test(name) && /^[\da-f-]{36}$/.test(text!)),
  },
  // Square's marks a record's version. AWS's are published in DNS, or name a step of scaling.
  identifyingToken: {
    names: /^(?:version token|dkim tokens|lifecycle action token)$/,
    fits: (text, { value }) => text !== undefined || Array.isArray(value),
  },
  claimOfToken: {
    names: /^(?:subject|issuer|user id) from (?:\w+ )*token$/,
    fits: (text) => text !== undefined,
  },
  modelOrCoin: {
    names: /(?:^| )token$/,
    fits: (text, mention, qualifier) =>
      text !== undefined &&
      (COIN.test(text) ||
        /^-?\d+(?:\.\d+(?:e-\d+)?|e-\d+)$/.test(text) ||
        (OF_MODELS_AND_COINS.test(qualifier) &&
          /^\s?(?:[\p{L}\p{P}\p{S}]{1,12}|\d{1,5}|[\d.]{1,8}m?s)$/u.test(text)) ||
        (/^(?:text )?token$/i.test(mention.name) &&
          text.length <= 24 &&
          !looksLikeKey(text) &&
          BESIDE_MODELS_AND_COINS.test(neighbours(mention)))),
  },
  otherPass: {
    names: /(?:^| )pass$/,
    fits: (text, mention, qualifier) =>
      NO_PASSWORD.test(qualifier) ||
      (/^\d+$/.test(text!) && /\bfail\w*["']? ?[:=]/i.test(neighbours(mention))),
  },
  description: { fits: (_text, mention) => onlyDescribes(mention) },
  cause: { fits: (_text, mention) => isCauseOfError(mention) || isStatusLine(mention) },
};

const simpleText = (value: unknown): string | undefined =>
  typeof value === 'object' || typeof value === 'function' ? undefined : String(value);

/** The test for the values of a name that a preset lists. */
export function unlessLookAlike(name: string): (mention: Mention) => boolean {
  const parts = words(name);
  const spelt = parts.join(' ');
  const kinds = Object.values(LOOK_ALIKES).filter(({ names }) => !names || names.test(spelt));
  return (mention) => {
    const text = simpleText(mention.value);
    const qualifier = parts.at(-2) ?? /([A-Za-z]+)[ ._]$/.exec(mention.before?.slice(-16) ?? '')?.[1] ?? '';
    return !kinds.some(({ fits }) => fits(text, mention, qualifier));
  };
}
