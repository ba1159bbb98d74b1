// Samples for each row of LOOK_ALIKES, by the row's name. They are invented and model-labelled.
// `leave` is what this row alone spares, and `hide` is a secret that comes close to it.
// In an object the first member is the sample, and any others are its neighbours. In a text, ‹ and › mark the secret.
import { filler } from '../../support/samples';

const CHOSEN = 'Harbor7-lamp';
const KEY = filler(32);
const UUID = '3f2b8c1e-7a4d-4e9b-9c55-0d6e1f7a2b3c';
const COUNTRIES = Object.fromEntries('PA PE PG PH PK PL PT PY'.split(' ').map((code) => [code, 'a country']));

export const LOOK_ALIKE_SAMPLES = {
  empty: { leave: [{ password: '' }, { token: 'None' }], hide: [{ password: 'true7' }] },
  placeholder: { leave: [{ password: '[FILTERED]' }], hide: [{ password: '[plum]' }] },
  reference: { leave: [{ token: '$SHOP_TOKEN' }], hide: [{ password: '$ecret1' }] },
  sourceCode: { leave: ['login({ token: this.token, a })'], hide: ['login({ token: ‹plum›, a })'] },
  nameOfSecret: { leave: [{ existingSecret: 'shop-database' }], hide: [{ existingSecret: CHOSEN }] },
  link: {
    leave: [{ token: 'https://example.com/oauth/token' }],
    hide: [{ token: `https://example.com/${KEY}` }],
  },
  counter: { leave: [{ secrets: 3 }, { expiredToken: 120 }], hide: [{ secrets: 4711 }] },
  lifetimeUnit: { leave: [{ accessToken: 'minutes' }], hide: [{ accessToken: 'minutes7' }] },
  palau: { leave: [{ PW: 'Palau', ...COUNTRIES }], hide: [{ PW: 'Palau' }] },
  userDatabase: { leave: ['getent passwd "ann"'], hide: ['set passwd "‹ann›"'] },
  nameWithColons: { leave: ['emitted token:refreshed'], hide: ['sent password:‹success›'] },
  graphQlVariable: {
    leave: ['login(password: $password, $token: String!)'],
    hide: ['login(password: ‹$plum›)'],
  },
  flag: { leave: [{ hasPassword: 'yes' }], hide: [{ hasPassword: 'plum' }] },
  sqlExpression: {
    leave: ['UPDATE users SET token = DEFAULT'],
    hide: ["UPDATE users SET token = '‹plum›'"],
  },
  odataToken: { leave: [{ $skiptoken: 'plum7' }], hide: [{ shiptoken: 'plum7' }] },
  mysqlFlag: { leave: ['denied (using password: YES)'], hide: ['denied (using password: ‹plum›)'] },
  switch: { leave: ['psql --no-password shop'], hide: ['psql --password ‹shop›'] },
  packageVersion: { leave: [{ jsonwebtoken: '^9.0.2' }], hide: [{ jsonwebtoken: '9.0.plum' }] },
  folder: { leave: [{ PWD: '/srv/shop' }], hide: [{ PWD: 'srv/shop' }] },
  file: { leave: [{ privateKey: './keys/shop.pem' }], hide: [{ privateKey: 'shop.pem7' }] },
  document: { leave: [{ password: 'guides/sign-in.md' }], hide: [{ password: 'plum.md' }] },
  partOfArn: {
    leave: ['arn:aws:secretsmanager:eu-north-1:1:secret:shop'],
    hide: ['aws:secret:‹shop›'],
  },
  partOfBase64: {
    leave: [`digest ${KEY}Pwd= ok`, `digest ${KEY}Pwd==,ok`],
    hide: [`${KEY}Pwd=‹plum›`, 'pwdAdminMqttConfirmed="‹plum›"'],
  },
  route: { leave: [{ '/oauth/token': { hits: 3 } }], hide: [{ '/oauth/token': 'plum' }] },
  setting: { leave: [{ credentials: 'same-origin' }], hide: [{ credentials: 'same-plum' }] },
  otherToken: {
    leave: [{ nextPageToken: KEY }, { clientToken: UUID }],
    hide: [{ refreshToken: KEY }, { client_token: UUID }],
  },
  identifyingToken: { leave: [{ version_token: 'plum7' }], hide: [{ version_token: { value: 'plum7' } }] },
  claimOfToken: {
    leave: [{ SubjectFromWebIdentityToken: 'ann7' }],
    hide: [{ SubjectFromWebIdentityToken: { value: 'plum7' } }],
  },
  modelOrCoin: {
    leave: [{ token: 'USDC' }, { token: 'Hello', logprob: -0.2 }, { stopToken: 'END' }],
    hide: [{ token: 'Hello' }, { stopToken: KEY }],
  },
  otherPass: { leave: [{ renderPass: 'shadow' }, { pass: 12, fail: 1 }], hide: [{ pass: 12 }] },
  description: {
    leave: [{ token: { status: 'expired' } }],
    hide: [{ token: { status: 'expired', value: 'plum' } }, { password: { old: 'plum' } }],
  },
  cause: {
    leave: ['Failed to refresh token: connection refused'],
    hide: ['Failed to log in with password: ‹plum›', { password: 'connection refused by the moon' }],
  },
};
