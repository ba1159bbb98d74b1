// What the defaults hide and spare by a name. The samples are invented and model-labelled.
import { inspect } from 'node:util';
import { expect } from 'chai';
import { createMasker } from 'winston-mask';
import { hidesMarked, hidesMarkedData } from '../support/marked';
import { filler } from '../support/samples';

const KEY = filler(32);
const HEX = filler(32, '0a1b2c3d4e5f6789');
const BYTES = [201, 17, 88, 243, 9, 154, 66, 230, 131, 72, 5, 199, 38, 177, 94, 250];
const masker = createMasker();

const PRINTERS: Record<string, (data: object) => string> = {
  JSON: (data) => JSON.stringify(data),
  'JSON in a sentence': (data) => `got ${JSON.stringify(data)}`,
  'escaped JSON': (data) => `got ${JSON.stringify(JSON.stringify(data))}`,
  'util.inspect': (data) => inspect(data, { depth: 4 }),
};

describe('passwords that read as words', () => {
  hidesMarked(masker, [
    'user:marta/password:‹plum›',
    'db-7.internal/pass:‹plum›',
    'login/password: ‹ann/plum›',
    'GET /oauth/token: 200',
    'cat: /etc/passwd:root',
    'wrong login/password: try again',
    'MARIADBPASS: ‹plum›',
    'rootpass=‹plum› adminpw=‹pear›',
    'bypass=cache compass=north minipass=stream',
    "The initial password is '‹marmalade›'",
    'The password for the admin account has been reset to "‹plum jam›".',
    'login with password "‹plum›" failed',
    'Your temporary password is: ‹plum›',
    'Use “‹plum›” as the password.',
    "The password is 'required'",
    '"plum" is the password field',
  ]);
});

describe('source code and config files', () => {
  hidesMarked(masker, [
    'var password string = "‹plum›"',
    'char password[32] = "‹plum›";',
    'Dim password As String = "‹plum›"',
    'let password: ‹&str› = "‹plum›";',
    'password <- "‹plum›"',
    'DB_PASSWORD ?= ‹plum›',
    "password: process.env.DB || '‹plum›',",
    "define('DB_PASSWORD', '‹plum›');",
    'os.getenv("DB_PASSWORD", "‹plum›")',
    'ds.setPassword("‹plum›");',
    'builder.password("‹plum›").build()',
    'new NetworkCredential("ann", "‹plum›")',
    'getToken("github")',
    "t('password', 'Password')",
    "expected 'token' or 'secret'",
    'ENV DB_PASSWORD ‹plum›',
    '#define API_KEY "‹plum›"',
    'requirepass ‹plum›',
    'machine example.com\n  login ann\n  password ‹plum›',
    'machine account password changed',
    '<entry key="password">‹plum›</entry>',
    '<input type="password" value="‹plum›">',
    'variable "db_password" { default = "‹plum›" }',
  ]);
});

describe('schemes and cookies', () => {
  hidesMarked(masker, [
    'sent auth=‹Bearer wrenthicket› twice',
    'auth: Token refreshed for ann',
    'auth: Basic authentication',
    'sid=‹plum›; csrftoken=‹pear›; theme=dark',
    'id=‹plum›; Path=/; Expires=Wed, 21 Oct 2026 07:28:00 GMT; HttpOnly',
    'theme=dark; sid=‹marmalade›',
    'user=ann; session=3; status=ok',
    'got cookieString=‹a=plum; b=pear›',
  ]);
  hidesMarkedData(masker, [{ auth: '‹Token wrenthicket›' }, { auth: 'basic' }, { cookie_str: '‹a=plum›' }]);

  it('leaves a Cookie header that the policy exempts', () => {
    const own = createMasker({ extends: 'defaults', fields: [{ name: 'cookie', mask: 'none' }] });
    expect(own.text('Cookie: sid=abcdefgh; _ga=12345')).to.equal('Cookie: sid=abcdefgh; _ga=12345');
  });

  it("gives a Cookie header to the user's mask unchanged", () => {
    const own = createMasker({ fields: [{ name: 'cookie', mask: (value) => String(String(value).length) }] });
    expect(own.text('Cookie: sid=abcdefgh; _ga=12345')).to.equal('Cookie: 23');
  });
});

describe('keys that are no single string', () => {
  const SECRET: Record<string, object> = {
    'a list': { networkKey: BYTES },
    'a Buffer': { key: Buffer.from(BYTES) },
    'a typed array': { aesKey: new Uint8Array(BYTES) },
    hex: { key: `0x${Buffer.from(BYTES).toString('hex')}` },
    'a set of keys': { securityKeys: { S0: HEX } },
    'a set of Buffers': { securityKeys: { S0: Buffer.from(BYTES) } },
    'a list of keys': { keys: [KEY] },
    'a JWK': { d: KEY, kty: 'EC' },
  };
  const HARMLESS: Record<string, object> = {
    'a public key': { publicKey: BYTES },
    'text in a Buffer': { key: Buffer.from('order-1042-eu-west') },
    'sorted ids': { key: BYTES.toSorted((a, b) => a - b) },
    'a public JWK set': { keys: [{ kty: 'RSA', kid: KEY, n: KEY }] },
    'cache keys': { cacheKeys: { a: HEX } },
  };
  for (const [kind, data] of Object.entries(SECRET))
    it(`hides ${kind}`, () => {
      expect(Object.values(masker.value(data))[0]).to.equal('****');
      for (const [name, print] of Object.entries(PRINTERS))
        expect(masker.text(print(data)), name).not.to.match(new RegExp(`243|58 ?f3|${KEY}|${HEX}`));
    });
  for (const [kind, data] of Object.entries(HARMLESS))
    it(`leaves ${kind}`, () => {
      expect(masker.value(data)).to.deep.equal(data);
      for (const print of Object.values(PRINTERS)) expect(masker.text(print(data))).to.equal(print(data));
    });
  hidesMarked(masker, [`uint8_t aes_key[16] = ‹{${BYTES.join(', ')}}›;`, `cache key: 0x${HEX}`]);
});

describe('what only stands under the name of a secret', () => {
  const SPARED = [
    'curl -H "Authorization: Bearer $SHOP_TOKEN" https://example.com',
    'could not refresh token: %s',
    'password=%DB_PASSWORD%',
    'token: process.env.SHOP_TOKEN,',
    'token = os.environ["SHOP_TOKEN"]',
    'token: <your api token>',
    'token: ${{ secrets.SHOP }}',
    'token: https://example.com/oauth/token',
    'token:refresh job started',
    'scope auth:token:create granted',
  ];
  hidesMarked(masker, [
    ...SPARED,
    'gtoken: 9.2.0(encoding@0.1.13)(supports-color@8.1.1)',
    'gtoken: "npm:^7.0.0"',
    'password=‹$ecret1›',
    'password=‹$uperSecret›',
    'password=‹$DB_PASSWORD!7›',
    'password=‹%splum›',
    'Pwd=‹{mypassword}›;',
    'password:‹swordfish›',
    'token:‹refresh:plum›',
    '(see /a?token=‹plum›) and retry',
    '(use --token ‹plum›), then retry',
    'sent token=‹plum›. Next',
    'sent password=‹plum.› Next',
    'see /a?password=‹plum)› and retry',
    '(see /a?password=‹plum)› and retry)',
  ]);
  hidesMarkedData(masker, [
    { links: { signup_otps: 'https://api.example.com/v1/signups/7/otps' } },
    { token: '‹https://example.com/magic/a8Xk2›' },
    { secret: '‹https://example.com/open/sesame›' },
    { webhookToken: '‹https://example.com/open/sesame›' },
    { cookies: 3, expired_token: 12, token: '‹12›' },
    { apiKey: { type: 'apiKey', name: 'api_key', in: 'header' } },
    { password: { minLength: 8, maxAttempts: 3, timeout: '30s' } },
    { cookies: { secure: true } },
    { gtoken: ['gtoken@7.1.0', '', {}] },
  ]);

  it("is hidden under a name in the user's own fields", () => {
    const own = createMasker({ fields: ['token', 'password', 'authorization'] });
    for (const text of SPARED) expect(own.text(text), text).to.include('****');
    expect(own.text('(see /a?token=plum) now')).to.equal('(see /a?token=**** now');
  });
});
