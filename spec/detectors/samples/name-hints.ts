// Samples for each row of SECRET_HINTS, by the row's name. They are invented and model-labelled.
// In an object the first member is the sample, and any others are its neighbours. In a text, ‹ and › mark the secret.
// The first value to hide is also tried under generated names of the row, in data and in text.
import { filler } from '../../support/samples';

const CHOSEN = 'Harbor7-lamp';
const KEY = filler(32);
const HEX = filler(32, '0a1b2c3d4e5f6789');
const UUID = '3f2b8c1e-7a4d-4e9b-9c55-0d6e1f7a2b3c';
const BYTES = Array.from({ length: 16 }, (_, at) => (at * 151 + 201) % 256);

export const HINT_SAMPLES = {
  'a password with a suffix': {
    hide: [{ passwordOld: 'swordfish' }, { DB_PASS_2: CHOSEN }],
    leave: [{ passwordLength: 12 }, { passwordConfirmed: true }],
  },
  'the password of a service': {
    hide: [{ PASSWORD_SMTP: 'swordfish' }, { password_mysql: CHOSEN }, { pwdRedisProd: 481516 }],
    leave: [{ passwordEmail: 'sent' }, { passwordDbPath: 'users' }, { PASSWORD_SMTP: '${SMTP_PASSWORD}' }],
  },
  'a chosen value after the word password': {
    hide: [{ password_warehouse: CHOSEN }, { passwordForBackOffice: 'plum!tree' }, { PASSWD_ANN: 'otter42' }],
    leave: [
      { passwordStrength: 'weak' },
      { passwordError: 'E1042' },
      { passwordAlgorithm: 'argon2id' },
      { passwordStorage: 'pbkdf2-sha256' },
      { passwordChangedOn: '2026-03-01' },
      { passwordResetBy: 'admin7' },
      { passwordRenewal: '2026-03-01T10:00:00Z' },
      { passwordGrace: '90d' },
      { passwordOutcome: 'ERR_TOO_SHORT_8' },
      { passwordAdvice: 'Use 8 letters!' },
      { passwordPage: '/v2/reset' },
    ],
  },
  'the secret of a service': {
    hide: [{ SECRET_LDAP: CHOSEN }, { apiKeyMailgun: 'otter42' }, { PASS_SMTP: CHOSEN }],
    leave: [{ secretDb: 'orders' }, { secretDbName: 'orders2' }],
  },
  'a secret with a suffix': {
    hide: [{ JWT_SECRET_OLD: 'swordfish' }, { apiKey2: 'plum' }],
    leave: [{ apiKeyOld: { owner: 'ann' } }, { clientSecretName: 'shop' }],
  },
  'a token with a suffix': {
    hide: [{ tokenValue: CHOSEN }, { secret_2: 'otter42' }],
    leave: [{ tokenText: 'hello' }, { tokenValue: '1204.50' }],
  },
  'a key under the name of a secret': {
    hide: [{ STRIPE_SECRET_EU: HEX }, { tokens: [HEX] }],
    leave: [{ tokenId: UUID }, { tokenBucket: 'uploads' }],
  },
  'a set of tokens': {
    hide: [{ tokens: { shop: KEY } }],
    leave: [{ tokens: { input: 120, output: 48 } }],
  },
  'another name for a secret': {
    hide: [{ securityAnswer: 'marmalade' }, { authHeader: 'plum' }, { sessionSecrets: ['plum'] }],
    leave: [{ answer: 'marmalade' }, { authHeader: '' }],
  },
  '*_PASS': {
    hide: [{ MAIL_PASS: 'swordfish' }, { masterauth: 'plum' }, { wifi_psk: 'plum' }],
    leave: [{ renderPass: 'shadow' }, { mail_pass: { seat: '4A' } }],
  },
  '*PASS': {
    hide: [{ MAILPASS: 'swordfish' }, { rootpw: 'plum' }],
    leave: [{ bypass: 'cache' }, { compass: 'north' }],
  },
  'a cookie string': {
    hide: [{ cookieString: 'sid=plum' }, { cookies_str: 'sid=plum' }],
    leave: [{ cookieData: { count: 2 } }, { cookieName: 'sid' }],
  },
  '*_KEY': {
    hide: [{ MAPS_KEY: HEX }, { pepper: KEY }],
    leave: [{ mapsKey: 'europe' }, { idempotencyKey: UUID }, { cacheKey: HEX }],
  },
  'a random key under a common name': {
    hide: [
      { storage_key: KEY },
      { user_key: HEX },
      { tenantKey: `${KEY}/${filler(10)}==` },
      { routing_key: HEX },
    ],
    leave: [
      { storageKey: `uploads/${KEY}` },
      { storageKey: `${KEY}.png` },
      { userKey: UUID },
      { userKey: `user_${KEY}` },
      { userKey: `profile:${HEX}` },
      { projectKey: 'SHOP' },
      { routing_key: 'orders.created.v2' },
      { objectKey: KEY },
    ],
  },
  'a key that is always a secret': {
    hide: [
      { preSharedKey: 'swordfish' },
      { authKey: CHOSEN },
      { privKey: { value: 'plum' } },
      { licence_key: 'plum' },
      { WPA_KEY_2: 48151623 },
    ],
    leave: [
      { cacheKey: 'user7-profile' },
      { sortKey: 'Order2026' },
      { authKeyId: 'k7' },
      { hasAuthKey: 'yes' },
      { authKey: null },
      { authKey: { status: 'expired' } },
    ],
  },
  'a chosen key': {
    hide: [{ sharedKey: CHOSEN }, { adminKey: 'otter42' }, `tunnel down, pre-shared key: ‹${CHOSEN}›`],
    leave: [{ sharedKey: 'theme' }, { sshKey: '~/.ssh/id_ed25519' }, 'bad auth key: too short'],
  },
  'an SNMP community': {
    hide: [{ community_string: 'swordfish' }, { snmpCommunity: 'public' }, { rocommunity: CHOSEN }],
    leave: [{ community: 'gardening' }, { communityName: 'Garden7' }],
  },
  key: {
    hide: [{ key: KEY }],
    leave: [{ key: HEX }, `cache miss for key: ${KEY}`],
  },
  'a key as bytes': {
    hide: [{ keyBytes: BYTES }, { aeskey: BYTES }],
    leave: [{ publicKey: BYTES }, { keyBytes: 32 }],
  },
  'a set of keys': {
    hide: [{ vendorKeys: { maps: HEX } }],
    leave: [{ vendorKeys: { id: HEX } }, { cacheKeys: { maps: HEX } }],
  },
  keys: {
    hide: [{ keys: { maps: HEX } }],
    leave: [{ keys: [UUID] }, { keys: ['name', 'size'] }],
  },
  session: {
    hide: [{ sessionId: KEY }, { sid: KEY }],
    leave: [{ sessionId: UUID }, { session: 'morning' }],
  },
  auth: {
    hide: [{ auth: `ann:${CHOSEN}` }, { creds: HEX }],
    leave: [{ auth: 'oauth2' }, { auth: 'user:read' }],
  },
  'a scheme and its credential': {
    hide: [{ authentication: 'Bearer wren' }],
    leave: [{ authentication: 'Token refreshed' }],
  },
  'a grant': {
    hide: [{ code_verifier: KEY }, { SAMLResponse: KEY }],
    leave: [{ assertion: 'total is 3' }],
  },
  'an OAuth code': {
    hide: [{ code: 'wren7', grant_type: 'authorization_code' }],
    leave: [{ code: 'ENOENT', state: 'failed' }, { code: KEY }],
  },
  'a private part of a JWK': {
    hide: [{ d: 'wren', kty: 'EC' }],
    leave: [{ d: 'wren' }, { x: 'wren', kty: 'EC' }],
  },
  'a PIN or an OTP with a prefix': {
    hide: [{ newPin: '4711' }, { smsOtp: 493817 }],
    leave: [{ newPin: 'map' }, { gpioPin: 4711 }],
  },
  'a one-time code': {
    hide: [{ verificationCode: '493817' }, { backupCodes: ['plum'] }],
    leave: [{ verificationCode: 'sent' }, { statusCode: '4938' }],
  },
  'a recovery phrase': {
    hide: [{ mnemonic: 'plum heron kettle meadow' }, { mnemonic_words: ['plum', 'heron'] }],
    leave: [{ mnemonic: 'ADD' }],
  },
  'a name in two words': {
    hide: [{ license_key: 'swordfish' }, { 'API key': 'plum' }, `API key: ‹${CHOSEN}›`],
    leave: ['API key: rotated'],
  },
};
