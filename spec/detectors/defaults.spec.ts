// What today's applications log. The samples are invented and model-labelled.
import { expect } from 'chai';
import { createMasker, registerDetector } from 'winston-mask';
import shapes from '../../fixtures/token-shapes.json';
import { hidesMarked, hidesMarkedData } from '../support/marked';
import { filler } from '../support/samples';
import { samplesOf } from '../support/shapes';

const KEY = filler(32);
const HEX = filler(32, '0a1b2c3d4e5f6789');
const UUID = '3f2b8c1e-7a4d-4e9b-9c55-0d6e1f7a2b3c';

const FOUND = [
  `https://example.com/a?X-Goog-Signature=‹${HEX}›&n=1`,
  `/cb?code=‹4/0A${KEY}›&state=x`,
  `/cb?state=x&code=‹${UUID}›`,
  `/maps?key=‹${HEX}›`,
  `https://‹${HEX}›@o1.ingest.example.com/7`,
  `https://‹${KEY}›:‹x-oauth-basic›@example.com/a.git`,
  `https://discord.com/api/webhooks/‹1234/${KEY}›?wait=true`,
  `https://example.com/hooks/‹${KEY}›`,
  'jdbc:oracle:thin:app/‹hunter›@db:1521/a',
  'dial app:‹hunter›@tcp(db:3306)/shop',
  `redirect=postgres%3A%2F%2Fapp%3A‹hunter›%40db%2Fshop`,
  `‹$2y$10$${filler(53)}›, next`,
  `‹$scrypt$ln=16,r=8,p=1$c2FsdA$${KEY}›`,
  `‹pbkdf2_sha256$600000$salt$${KEY}=›`,
  `‹scrypt:32768:8:1$salt$${HEX}›`,
  `API_KEY_2=‹${KEY}› STRIPE_SECRET_EU=‹${KEY}› DB_PASSWORD_OLD=‹hunter› SMTP_PASS=‹hunter› MAPS_KEY=‹${HEX}›`,
  'API_KEY_2=‹swordfish› JWT_SECRET_OLD=‹Plum7›',
  'card=‹4111+1111+1111+1111›&page=2',
  `API key: ‹${KEY}›`,
  'Passwort: ‹geheim›',
  'mot de passe : ‹secret7›',
  '用户密码：‹hunter›，好',
  '您的验证码是‹493817›，请勿泄露',
  '验证码‹493817›',
  '‹493817› is your Shop verification code',
  'Your one-time code is ‹493817›.',
  'OTP: ‹493817›',
  'Sent OTP ‹493817› with cvv ‹737›',
  'smtp://ann@example.com:‹hunter›@smtp.example.com',
  `APP_KEYS=‹${KEY}==,${KEY}==›`,
  'SMTP_PASSWORD=‹abcd efgh ijkl mnop›',
  `GET /reset-password/‹${KEY}›`,
  'seed phrase: ‹maple orbit tundra velvet›',
  `Cookie set connect.sid=‹s%3A${KEY}›; Path=/`,
  'ring ‹(212) 555-0142x12› today',
  '‹020 7946 0958› (home)',
  '‹5550142› is my phone number',
  'Invalid password: ‹swordfish›',
  'Failed to log in with password: ‹user› for db',
  'Failed to verify token: ‹letmein› for user ann',
  'bad token=‹["a", "b›',
  'GET /customers/‹13912345678›',
  'Login failed for ‹ann@example.com› with password ‹Plum7Tart›',
  'temp password for ‹ann@example.com› is ‹Plum7Tart›',
  'Wrong password "‹Plum7Tart›" for ann',
  'Password changed to ‹Plum7Tart›.',
  'password (plain): ‹Plum7Tart›',
  `Refresh token saved: ‹${HEX}›`,
  'postgres://ann:‹12#Plum›@db/app',
  `https://example.com/reset-password/‹${HEX}›`,
  `/cb?oauth_verifier=‹${KEY}›&appsecret_proof=‹${HEX}›`,
  `client-key-data: ‹${KEY}›`,
  'Password: ‹missing my old dog›',
  `Token: ‹${KEY} expired›`,
  'UPDATE users SET token = ‹b.other›',
];

const SPARED = [
  'Could not load credentials: no such file',
  'Unable to verify token: jwt malformed',
  'error reading secret: ENOENT',
  'Failed to get token: 401 Unauthorized',
  'Failed to rotate secret: upstream closed early',
  'Failed to reset password: user not found',
  "Access denied for user 'app' (using password: YES)",
  'next page token: CgVwYWdlMg',
  'hasPassword=true withCredentials: false password=""',
  'PWD=/srv/app GOOGLE_APPLICATION_CREDENTIALS=/etc/app/key.json',
  'password=${DB_PASSWORD}',
  'mutation ($password: String!) { login(password: $password) }',
  '+ jsonwebtoken: 9.0.2',
  'arn:aws:secretsmanager:eu-north-1:123456789012:secret:shop-a1b2c3',
  `sha512-${filler(60)}Pw== ok`,
  'pg_dump --no-password shop',
  'the --token flag is required',
  'usage: `Bearer <token>`.',
  `cacheKey=${HEX} publicKey=${KEY} key=user:42 tokenId=${UUID} tokenCount=12`,
  '/cb?code=404&key=name&sig=short',
  `/hooks/${HEX}`,
  'GET /repos/a/b/check-suites/15873320419',
  'heapUsed=13958643712',
  'heap +12345678901 bytes, exit code 137',
  'Bearer error="invalid_token"',
  'ValidationError: password: Path `password` is required.',
  'ssh deploy@host.example.com',
  'function call 4821337712 finished',
  'cloning deploy@git.example.com:shop/app.git, kex curve25519-sha256@libssh.org',
  'Message-ID: <a1b2@mail.example.com>',
  'replace with $1$2 or $6$',
  'Token created: 1767225600000',
  'Token issued: user=ann42 scope=read',
  'Secret loaded: /run/secrets/db2',
  'Sent the password to 3 users, password v2 policy',
  'The token is base64 encoded',
  'Failed to sign token: secretOrPrivateKey must have a value',
  'Failed to reset password: bcrypt.hash is not a function',
  'Failed to refresh token: self-signed certificate',
  'Failed to save token: E11000 duplicate key error',
  'Token: expired at noon, user=42',
  'JWT_SECRET: not set',
  'UPDATE users SET reset_token = NULL, token = gen_random_uuid() WHERE id = ?',
  'select * from a join b on a.token = b.token',
  'time to first token: 231ms',
  'GET /items?$skiptoken=CiAKGjBpNDd2Nmp',
];

const DATA = [
  { API_TOKEN_PROD: '‹a1b2c3d4›', appKey: `‹base64:${KEY}=›`, mailPass: '‹hunter›', boardingPass: 'A12' },
  {
    recoveryCodes: '‹abcd-efgh›',
    mfaCode: '‹493817›',
    statusCode: 200,
    timeCode: '00:01:02',
    code: 'E_AUTH',
  },
  { grant_type: 'authorization_code', code: `‹${KEY}›` },
  { Name: '/shop/db', Type: 'SecureString', Value: '‹hunter›' },
  { sessionId: UUID, sid: `‹${KEY}›` },
  { auth: { user: 'app', pass: '‹hunter›' }, proxy: { auth: '‹app:hunter2›' }, mode: { auth: 'oauth2' } },
  { pass: 12, fail: 0, hasToken: 'yes', password: '', secret: false, cookies: {} },
  { continuationToken: KEY, eos_token: '</s>', timeToFirstToken: 231, fromToken: 'LINK' },
  { token: `0x${filler(40, '0a1b2c')}`, token0: `0x${filler(40, '0a1b2c')}`, inputToken: `‹${KEY}›` },
  { token: { symbol: 'DAI', decimals: 18 }, password: { type: 'string', minLength: 8 } },
  { 'node_modules/cookie': { version: '1.0.2', integrity: 'sha512-a' }, '@octokit/auth-token': '^5.0.0' },
  { permissions: { secrets: 'read', 'id-token': 'write' } },
  { newPin: '‹4829›', emailOtp: '‹482913›', gpioPin: 17, hasOtp: true, passwordConfirmed: '‹hunter›' },
  { cookieHeader: '‹theme=dark›', dbCredentials: '‹ann:hunter2›', creds: `‹${KEY}›`, totpSeed: `‹${KEY}›` },
  { kty: 'RSA', e: 'AQAB', d: `‹${KEY}›`, search: { q: KEY }, token: '‹a›' },
  { path: '/usr/bin/mysql', spawnargs: ['‹-phunter›', '-u', 'root'] },
  { cmd: 'curl', args: ['-u', '‹ann:hunter›', '‹--user=ann:hunter›', '-s'] },
  { freemem: 17179869184, trackingNumber: '4111111111111111', accountNumber: '‹4111111111111111›' },
];

describe('the defaults', () => {
  const masker = createMasker();
  for (let i = 0; i < 300; i++) masker.text('warming up');

  hidesMarked(masker, [...FOUND, ...SPARED]);
  hidesMarkedData(masker, DATA);

  it('leave the rest of a line after a bracket that does not close', () =>
    expect(masker.text('token=(ab then more')).to.equal('token=**** then more'));

  it('hide an object that holds more than a description', () => {
    const data = { token: { type: 'a', value: 'b' }, cookies: { state: 'c' }, secret: { name: KEY } };
    expect(Object.values(masker.value(data))).to.deep.equal(['****', '****', '****']);
  });

  // An `_authToken` runs to the next space, so it would take the comma too.
  for (const { family, shape } of shapes.filter(({ row }) => row !== 'npmrc')) {
    it(`find tokens of ${family}`, () => {
      for (const token of samplesOf(shape, 5)) {
        const longest = token.split(/[^A-Za-z\d]/).sort((a, b) => b.length - a.length)[0];
        const masked = masker.text(`refused ${token}, twice`);
        expect(masked)
          .to.match(/^refused .*\*, twice$/)
          .and.not.include(longest.slice(-12));
      }
    });
  }

  it("leave the name passwordHash to a program's own detector", () => {
    registerDetector('passwordHash', { regex: 'h=(\\w+)' });
    expect(createMasker({ detect: ['passwordHash'] }).text('h=ab')).to.equal('h=**');
    expect(createMasker().text(`$2b$10$${filler(53)}`)).to.match(/^\*+$/);
  });
});
