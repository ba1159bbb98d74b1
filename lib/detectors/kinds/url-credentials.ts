// Credentials in the parts of a URL: before the host, in the query, and in the path.
import { anyOf, eachMatch, matchAt, textBefore } from '../../support/matching';
import { gate, outlineOf } from '../../text/gates';
import { type Detector, allOf } from '../detector';
import { isCodeInQuery, isKeyInHookPath, isUnlikeUserName, looksLikeKey, looksLikeMixedKey } from '../shapes';

/** The group of each is the password. */
const PASSWORD = new RegExp(
  anyOf([
    // It may hold a raw @ or /, so it runs to the last @ that no dotted host stands before. Digits and a slash are a port.
    /:\/\/[^\s:/"'<>[]{0,256}:(?!\d{1,5}[/?,;'])((?:(?!:\/\/)[^\s"]){1,2048}?)@(?!(?:[\w!$-]{0,64}\/){0,8}[^\s@/?"',]{0,256}@)/,
    /jdbc:oracle:\w{3,4}:[^\s/@]{1,128}\/([^\s]{1,256}?)@(?![^\s@]{0,128}@)/,
  ]),
  'g',
);
/** The MySQL driver of Go has no scheme. */
const GO_DSN = /@(?:tcp|unix)\((?<=(?<![\w:/])\w{1,64}:([^\s"']{1,128})@\w+\()/g;
const USER = /:\/\/([\w.~%+=!$*^-]{8,512})(?=(:[^\s@/]{0,32})?@)/g;

/** Redis clients take a lone name before the host for the password. */
const isLonePassword = (user: string, before: string): boolean =>
  /^[^$%]/.test(user) && (/rediss?$/.test(before) || isUnlikeUserName(user.replace(/%[\dA-F]{2}/g, '-')));

const beforeHost: Detector = {
  gates: [gate(/:\/\/[^\s:/]{0,256}(?::|[^\s:/@]{8}@)|jdbc:oracle|@(?:tcp|unix)\(/u, ['@'])],
  find(text, _hint, report) {
    if (!text.includes('@')) return;
    eachMatch(PASSWORD, text, (match, end) => report(end - 1 - (match[1] ?? match[2]).length, end - 1));
    eachMatch(GO_DSN, text, ({ 1: password, index }) => report(index - password.length, index));
    eachMatch(USER, text, ({ 1: user, 2: password, index }, end) => {
      if (looksLikeKey(user) || (!password && isLonePassword(user, textBefore(text, index, 6))))
        report(end - user.length, end);
    });
  },
};

const isLong = (value: string): boolean => value.length >= 16;

/** Parameters whose names mean little elsewhere, and what tells a credential under each. */
const PARAMETERS: readonly (readonly [name: RegExp, isSecret: (value: string) => boolean])[] = [
  [/[Ss]ig(?:n|nature)?|hmac/, isLong],
  [/code|oobCode|ticket/, isCodeInQuery],
  [/[Kk]ey|appid/, looksLikeKey],
];
const NAMES = anyOf(PARAMETERS.map(([name]) => name));
const PARAMETER = new RegExp(
  String.raw`(?<=[?&#]|&amp;|\\u0026)(?:[Xx]-\w{1,16}-|oauth_|q-)?(?:${PARAMETERS.map(([{ source }]) => `(${source})`).join('|')})=([\w.~%+/=*!$-]+)`,
  'g',
);

const inQuery: Detector = {
  gates: [gate(new RegExp(`[?&#;6_-]${NAMES}=[^\\s&]{16}`), ['='])],
  find: (text, _hint, report) =>
    eachMatch(PARAMETER, text, (match, end) => {
      const value = match.at(-1)!;
      if (PARAMETERS.some(([, isSecret], index) => match[index + 1] && isSecret(value)))
        report(end - value.length, end);
    }),
};

/** Parameters that are credentials whatever their value, if the same query has one of the others. */
const COMPANIONS: readonly (readonly [parameter: RegExp, others: RegExp])[] = [
  // A signed URL of AWS, Google Cloud, CloudFront or Azure, or a request of OAuth 1.
  [
    /(?<!\w)(?:oauth_)?sig(?:nature)?=([\w.~%+/=*!-]+)/gi,
    /(?:^|[&;])(?:x-(?:amz|goog)-(?!signature)[\w-]{1,24}|oauth_(?!signature=)\w{1,24}|expires|key-pair-id|awsaccesskeyid|googleaccessid|s[vepr])=/i,
  ],
  // Not a status such as code=404, nor an address such as code=94107&state=CA.
  [
    /(?<![\w.-])code=([\w.~%+/=*!-]{4,})/g,
    /(?<![\w.-])(?:state=(?![A-Z]{2}(?:&|$))|(?:session_state|grant_type|redirect_uri)=)/,
  ],
];
/** A query, a fragment or a form body. */
const QUERY = /[^\s"'<>?#]{12,}/g;

const besideOthers: Detector = {
  gates: [
    gate(
      /[&;](?:oauth_|[Xx]-\w{3,4}-)?(?:[Ss]ig(?:nature)?|code)=|(?:[Ss]ig(?:nature)?|code)=[^\s&]{1,512}&/u,
      ['&'],
    ),
  ],
  find(text, _hint, report) {
    if (!text.includes('&')) return;
    eachMatch(QUERY, text, ({ 0: query, index }) => {
      for (const [parameter, others] of COMPANIONS)
        if (others.test(query))
          eachMatch(parameter, query, ({ 1: value }, end) => report(index + end - value.length, index + end));
    });
  },
};

/** Whoever knows the path of one of these can post to it. The secret follows. */
const WEBHOOKS = anyOf(
  Object.values({
    discord: /discord(?:app)?\.com\/api\/(?:v\d\d?\/)?webhooks\/(?=\d{1,24}\/[\w-]{32})/,
    teams: /office(?:365)?\.com\/webhook(?:b2)?\/[\w@-]{1,80}\/IncomingWebhook\//,
    zapier: /hooks\.zapier\.com\/hooks\/(?:catch|standard)\/\d{1,16}\//,
    feishu: /\/open-apis\/bot\/v\d\/hook\//,
    ifttt: /maker\.ifttt\.com\/trigger\/[\w/-]{1,80}\/key\//,
    make: /hook\.\w{1,8}\.make\.com\//,
  }),
);
/** After these, only what looks like a key is one. A hook has an id too, which is often in hex. */
const SECRET_FOLDERS = '(?:((?:web)?hooks?)|reset-password|password-reset|verify-email|magic-link)';
const WEBHOOK = new RegExp(
  `${WEBHOOKS}([\\w/-]{5,})|/${SECRET_FOLDERS}/(?:[\\w-]{1,64}/){0,3}?([\\w-]{24,})`,
  'g',
);

const inPath: Detector = {
  gates: [gate({ test: (text) => text.search(WEBHOOK) >= 0 }, undefined, outlineOf(WEBHOOK))],
  find: (text, _hint, report) =>
    eachMatch(WEBHOOK, text, ({ 1: known, 2: hook, 3: other }, end) => {
      if (known ?? (hook ? looksLikeMixedKey : looksLikeKey)(other))
        report(end - (known ?? other).length, end);
    }),
};

/** The rest of an address from `/hooks/` or `//hooks.` on, or an address after a name such as `webhookUrl`. */
const HOOK_ADDRESS =
  /hook(?:(?<=[/.](?:web)?hook)s?(?=[/.])|((?:[ _.-]?(?:ur[li]|endpoint|address))?[\s"'\\:=>]{1,8}https?:\/\/))([\w.:/~%@=+-]+)/gi;
const HOOK_NAME = /hooks?(?:[ _.-]?(?:ur[li]s?|endpoint|address))?$/i;
const ADDRESS = /https?:\/\/([\w.:/~%@=+-]+)/y;
const SEGMENT = /(?<=\/)[\w=+-]{16,}(?=\/|\.?$)/g;

const inAnyHook: Detector = {
  gates: [gate(/[Hh](?:ook|OOK)/u)],
  find(text, hint, report) {
    function findKeys(address: string, end: number, isKey: (segment: string) => boolean): void {
      const start = end - address.length;
      eachMatch(SEGMENT, address, ({ 0: segment, index }, segmentEnd) => {
        if (isKey(segment)) report(start + index, start + segmentEnd);
      });
    }
    // What is named a hook's address is the one to post to, so hex and a UUID in it are keys too.
    const whole = HOOK_NAME.test(hint.slice(-32)) && matchAt(ADDRESS, text, 0);
    if (whole) findKeys(whole[1], whole[0].length, looksLikeKey);
    eachMatch(HOOK_ADDRESS, text, ({ 1: name, 2: address }, end) =>
      findKeys(address, end, name ? looksLikeKey : isKeyInHookPath),
    );
  },
};

export const urlCredentials = allOf(beforeHost, inQuery, besideOthers, inPath, inAnyHook);
