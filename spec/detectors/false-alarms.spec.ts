// Harmless values under a secret's name, each beside its hidden neighbour. The samples are invented and model-labelled.
import { createMasker } from 'winston-mask';
import { hidesMarked, hidesMarkedData } from '../support/marked';
import { filler } from '../support/samples';

const KEY = filler(32);
const masker = createMasker();

describe('"PW" among the codes of countries', () => {
  const table = (codes: string): object => Object.fromEntries(codes.split(' ').map((code) => [code, 'Land']));
  const countries = table('PA PE PF PG PH PK PL PT PY QA');
  hidesMarkedData(masker, [
    { PW: 'Palau', ...countries },
    { pw: 'Палау', ...table('pa pe pf pg ph pk pl pt py qa') },
    { PW: '‹plum42›', ...countries },
    { pw: '‹Palau›', ...countries },
    { PW: '‹Palau›', ...table('ID IP DB OS TZ UA TS OK NO TO') },
    { PW: '‹Palau›', ...table('PT PY') },
    { pw: '‹Palau›' },
  ]);
});

describe('tokens that are no credentials', () => {
  hidesMarkedData(masker, [
    { versionToken: KEY },
    { version_token: KEY },
    { DkimTokens: [KEY] },
    { LifecycleActionToken: KEY },
    { SubjectFromWebIdentityToken: 'account.ann' },
    { AccessToken: 'hours' },
    { WebIdentityToken: `‹${KEY}›` },
    { accessTokenFromRefreshToken: `‹${KEY}›` },
    { verificationToken: `‹${KEY}›` },
    { clientToken: `‹${KEY}›` },
    { client_token: `‹${KEY}›` },
    { password: '‹hours›' },
    { token: '‹expired›' },
    { token: '‹4821›' },
  ]);
  hidesMarked(masker, ['token: ‹5›', `unknown version token=‹${KEY}›`]);
});

describe('source code', () => {
  hidesMarked(masker, [
    'send({ token: token, user })',
    'this.signingSecret = signingSecret;',
    'login({ password: req.body.password, user })',
    '"X-API-Key": config.apiKey,',
    'authorization: string,',
    "send({ token: '‹token›', user })",
    "password: '‹password›'",
    'login({ password: ‹password›, user })',
    'login({ secret: ‹secret›, user })',
    'login({ password: ‹string›, user })',
    'login({ password: ‹user.plum›, user })',
    `Authorization: ‹string, ${KEY}›`,
    'getent passwd "ann"',
    'the passwd "‹plum›"',
  ]);
});

describe('references to what is stored elsewhere', () => {
  hidesMarked(masker, [
    'from_secret: NPM_PASSWORD',
    'existingSecret: shop-database',
    `from_secret: ‹${KEY}›`,
    'client_secret: ‹plum-tree›',
    'apiKeys: ${self:custom.apiKeys.${sls:stage}}',
    'password: ${ssm:/shop/database}',
    '[Authorization]: doc/api/authorization.md',
  ]);
  hidesMarkedData(masker, [
    { password: "‹${env:DB_PASSWORD, 'plum'}›" },
    { password: '‹${DB_PASSWORD:plum}›' },
    { token: `‹doc/${KEY}.md›` },
    { privateKey: '<binary data>' },
    { privateKey: '‹binary data›' },
  ]);
});
