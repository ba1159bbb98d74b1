// Credentials that are known by the words before them, or by their place. The samples are invented and model-labelled.
import { createMasker } from 'winston-mask';
import { hidesMarked, hidesMarkedData } from '../support/marked';
import { filler } from '../support/samples';

const KEY = filler(32);
const SHORT = filler(12);
const HEX = filler(40, '0a1b2c3d4e5f6789');
const BASE32 = filler(32, 'K5QX2MZ7RB3W');
const UUID = '3f2b8c1e-7a4d-4e9b-9c55-0d6e1f7a2b3c';

const AFTER_A_WORD = [
  `loaded reports-apikey-‹${KEY}›`,
  `geocoder KEY ‹${HEX}›.`,
  `weatherkey=‹${KEY}›&units=si`,
  `MYAPITOKEN ‹${UUID}›`,
  `MYAPITOKEN‹${filler(32, '7aB3dE6gH9jK')}›`,
  `MARIADBPASS: ‹${SHORT}›`,
  `Unseal Key 3: ‹+${KEY}/${SHORT}=›`,
  `the token for prod is ‹${HEX}›`,
  `maps secret\n  ‹${BASE32}›`,
  `GET /v1/apikey/‹${HEX}›`,
  `client.setApiKey("‹${HEX}›");`,
  `mapskey := "‹${UUID}›"`,
  `'mapskey' => '‹${SHORT}.${KEY}›',`,
  `shopToken,‹${HEX}›,`,
  `network key: ‹0x${HEX}${HEX}›`,
  `devops pat ‹${BASE32}›`,
  `licence key ‹7KQ2M-X9B4T-R3W8Z-5HJ6N›`,
  `WEATHER_API=‹${HEX}›`,
  `datadog = "‹${HEX}›"`,
  `refused acme_live_‹${KEY}›, acme_sk_‹${HEX}› and tok_‹${KEY}›`,
];

const PUBLIC = [
  `completion chatcmpl-${KEY} for user_${KEY}`,
  `token for user_${KEY}, key req_${KEY}`,
  `refreshed the token for ${UUID}`,
  `token issued to ${UUID}`,
  `using key pk_live_${KEY} for cs_test_${KEY}`,
  `key sha256-${KEY}`,
  `public key ${KEY}, pubkey ${KEY}, host key ${KEY}`,
  `with key ssh-ed25519 AAAAC3NzaC1l${KEY}`,
  `cache key ${HEX}, idempotency key ${UUID}, partitionkey=${KEY}`,
  `cache miss for key ${KEY}`,
  `done key=${HEX}`,
  `next page token ${KEY}`,
  `key id ${KEY}, key fingerprint: ${KEY}`,
  `monkey ${KEY} hotkey=${KEY} bypass ${KEY} compat ${KEY} author ${KEY}`,
  `GET /keys/${KEY} /api/${KEY} /tokens/${UUID} /auth/users/${KEY}`,
  `arn:aws:kms:eu-north-1:1:key/${UUID}`,
  `pod auth-7d9f8b6c5d-x2k4p, secret token-7d9f8b6c5d-x2k4p`,
  `auth failed, trace=${HEX}`,
  `fix the token refresh ${HEX}`,
  'const key = new Uint32Array(8)',
  `github: ${HEX}`,
  `sha512-${KEY}Key/${KEY}==`,
];

const CUT_SHORT = [
  `using ‹sk-${'proj'}-${filler(24)}›`,
  `using ‹gh${'p'}_${filler(20)}›...`,
  `using ‹AI${'za'}${filler(16)}›…`,
  'npm_config_registry_mirror and sk-learn-compatible-estimator',
];

const IN_A_URL = [
  '/f?X-Amz-Signature=‹wren›&X-Amz-Expires=60',
  '/f?X-Goog-Expires=60&X-Goog-Signature=‹wren›',
  '/f?sv=2024-05-04&sp=r&sig=‹wren%3D›',
  '/f?Expires=60&Signature=‹wren~›&Key-Pair-Id=K2',
  '/f?oauth_nonce=7&oauth_signature=‹wren›',
  '/cb?code=‹wren›&state=s',
  '/cb#state=s&code=‹wren›',
  'body: code=‹wren›&state=s',
  '/stores?code=94107&state=CA /jobs?code=404&state=failed',
  '/shop?code=SPRING&page=2 /oauth?state=s&response_type=code&country_code=wren',
  `https://‹${SHORT}›@git.example.com/r.git`,
  'redis://‹marmalade›@cache:6379',
  'ssh://git@example.com/r.git https://AnnLee1984@example.com ssh://deploy-bot@example.com',
];

const AFTER_BEARER = ['auth: Bearer scheme expected', 'auth="Bearer ‹wren›"'];
const REFERENCES = ['$SHOP_TOKEN', '${token}', '{{token}}', '%s', '%SHOP_TOKEN%', '<token>'];

const DATA = [
  { weatherkey: `‹${HEX}›`, MARIADBPASS: `‹${SHORT}›`, algolia: `‹${HEX}›`, auth: '‹Bearer wren›' },
  { key: HEX, cachekey: HEX, publicKey: KEY, monkey: KEY, nextPageToken: KEY, clientToken: UUID },
  { type: 'key', sha: HEX, kind: 'token', node: KEY },
];

describe('credentials without a known name or shape', () => {
  const masker = createMasker();
  for (let i = 0; i < 300; i++) masker.text('warming up');

  describe('after a word', () => hidesMarked(masker, AFTER_A_WORD));
  describe('by apiKey alone', () =>
    hidesMarked(createMasker({ detect: ['apiKey'] }), [...AFTER_A_WORD, ...PUBLIC]));
  describe('under a name', () => hidesMarkedData(masker, DATA));
  describe('cut short', () => hidesMarked(masker, CUT_SHORT));
  describe('in a URL', () => hidesMarked(masker, IN_A_URL));
  describe('after Bearer', () =>
    hidesMarked(createMasker({ detect: ['bearer'] }), [
      ...AFTER_BEARER,
      ...REFERENCES.map((reference) => `Authorization: Bearer ${reference}`),
    ]));
});
