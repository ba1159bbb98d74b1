import { gate } from '../text/gates';
import { type Detector, eachMatch } from './detector';

/** Each family's shape. Lengths are lower bounds where vendors have lengthened their tokens before. */
const FAMILIES: Record<string, RegExp> = {
  aws: /(?:A3T[A-Z\d]|A[KSB]IA|ACCA|A[GIN]PA|AIDA|AROA|ANVA)[A-Z\d]{16}(?![A-Za-z\d])/,
  github: /ghs_\d{1,20}_[\w-]{1,2000}\.[\w-]+\.[\w-]+|gh[pousr]_\w{36,}|github_pat_\w{60,}/,
  gitlab: /gl(?:pat|dt|rt|ft|ffct|soat|ptt|oas|agent|imt)-[\w-]{20,}(?:\.[\da-z]{2}(?=\.))?(?:\.[\da-z]{9})?/,
  slack: /xox[abeoprs]-(?=[a-zA-Z-]{0,48}\d)[A-Za-z\d-]{8,}|xapp-\d-[A-Za-z\d-]{10,}/,
  stripe: /[sr]k_(?:live|test|prod)_[A-Za-z\d]{10,}/,
  google: /AIza[\w-]{35,}/,
  openAiAndAnthropic:
    /sk-(?:proj|svcacct|admin|ant-[a-z]{3,5}\d\d)-[\w-]{40,}|sk-[A-Za-z\d]{20}T3BlbkFJ[A-Za-z\d]{20}/,
  npm: /npm_(?![a-z_]{36})\w{36,}/,
  sendGrid: /SG\.[\w=-]{16,40}\.[\w=-]{26,}|SG\.[\w=-]{66}/,
  twilio: /SK[\da-fA-F]{32}(?![A-Za-z\d])/,
  azureAd: /[\w~.-]{3}\dQ~[\w~.-]{31,34}/,
  pypi: /pypi-AgEIcHlwaS5vcmc[\w-]{50,}/,
  huggingFace: /(?:hf|api_org)_[A-Za-z]{34,}/,
  shopify: /shp(?:at|ca|pa|ss)_[\da-fA-F]{32}/,
  vault: /hv[sb]\.[\w-]{90,}/,
  digitalOcean: /do[por]_v1_[\da-f]{64}/,
  databricks: /dapi[\da-f]{32}(?:-\d)?/,
};

/** Secrets with no prefix of their own, known by what stands before them. The group is the secret. */
const INTRODUCED: Record<string, RegExp> = {
  slackWebhook: /hooks\.slack\.com\/(?:services|workflows|triggers)\/([A-Za-z\d+/]{20,})/,
  azureStorage: /(?:Account|SharedAccess)Key=([A-Za-z\d+/]{40,}={0,2})/,
  npmrc: /_authToken=(?!\$\{)([^\s"'\\]{8,})/,
};

const sources = (table: Record<string, RegExp>): string =>
  Object.values(table)
    .map(({ source }) => source)
    .join('|');

// A token may follow an escaped line break or a percent-encoded separator.
const CANDIDATE = new RegExp(
  `(?:(?<![A-Za-z\\d])|(?<=\\\\[nrt]|%[\\dA-F]{2}))(?:${sources(FAMILIES)})|${sources(INTRODUCED)}`,
  'g',
);
const AWS_SECRET = /(?<![A-Za-z\d+/])[A-Za-z\d+/]{40}(?![A-Za-z\d+/=])/g;
const AWS_SECRET_NAME = /(?:secret[\W_]?access[\W_]?key|aws[\W_]?secret(?:[\W_]?key)?)\W{0,8}$/i;

/** The families' prefixes, each found by its rarest character. */
const GATES = [
  gate(/_(?<=(?:gh[pousr]|github|[sr]k|npm|hf|org|shp..|do[por])_)|_authToken=/u, ['_']),
  gate(/-(?<=(?:gl[a-z]{2,5}|xox.|xapp|sk|pypi)-)/u, ['gl', 'xox', 'xapp-', 'k-', 'ypi-']),
  gate(/\.(?<=(?:SG|hv[sb]|hooks)\.)/u, ['G.', 'vs.', 'vb.', 'ks.s']),
  gate(/A[A-Z3][A-Zz][A-Za\d]/u, ['A']),
  gate(/SK[\da-fA-F]{32}|Key=/u, ['K']),
  gate(/Q~/u, ['Q~']),
  gate(/dapi[\da-f]/u),
  // An AWS secret has no prefix, only a name.
  gate(/(?:[Aa][Ww][Ss][^A-Za-z\d]?[Ss][Ee][Cc]|[Ee][Tt][^A-Za-z\d]?[Aa][Cc][Cc][Ee][Ss][Ss])/u),
];

export const apiKey: Detector = {
  gates: GATES,
  find(text, hint, report) {
    eachMatch(CANDIDATE, text, (match, end) =>
      report(end - match.findLast((group) => group !== undefined)!.length, end),
    );
    eachMatch(AWS_SECRET, text, ({ index }, end) => {
      if (AWS_SECRET_NAME.test(index ? text.slice(Math.max(0, index - 32), index) : hint)) report(index, end);
    });
  },
};
