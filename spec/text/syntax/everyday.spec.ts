// Sentences and code that name a secret, each beside the values that look like them. The samples are model-labelled.
import { expect } from 'chai';
import { createMasker } from 'winston-mask';
import { inEachWiring } from '../../support/line-wirings';
import { hidesMarked } from '../../support/marked';

const DEFAULTS = {
  'test reports': [
    'PASS: renders the empty basket',
    'info: PASS: adds 2 numbers',
    '2026-03-04T05:06:07Z PASS: GET /basket gives 200',
    '--- PASS: TestBasketTotal (0.02s)',
    '=== RUN   TestTotal\n    --- PASS: TestTotal/two_items (0.00s)\nPASS',
    'PASS: basket_test.go:41: Suite.TestTotal',
    'ok 3 - PASS: parseUrl keeps the port',
    'PASS: tests/basket.sh',
    'PASS: test-total',
    'PASS: basket\nFAIL: total\nPASS: refund',
    'PASS: logs in with password=‹swordfish›',
    'PASS: ‹swordfish›',
    'PASS: ‹Test1234›',
    'PASS: ‹TestPass1›',
    'PASS: ‹test-pass›',
    'user ann, PASS: ‹swordfish› was refused',
    'PASS: ‹Otter6Brook was refused›',
    'PASS: ‹swordfish HOST: db›',
    'USER: ann\nPASS: ‹plum heron kettle›',
    'user=ann1 PASS: ‹swordfish› was refused',
    'SMTP PASS: ‹swordfish› was refused',
    'SMTP_PASS: ‹plum heron›',
    'pass: ‹swordfish›',
  ],
  'options in a sentence': [
    'option --token expects a value',
    '--secret cannot be empty',
    'flag -password needs an argument',
    'argument --token: expected one argument',
    '--api-key enables the upload',
    'use --password instead.',
    'deploy --token ‹swordfish› --force',
    'deploy --token ‹dolphins› to staging',
    'deploy --token ‹needs-salt› now',
    'deploy --token "‹expects›" now',
    'unknown option --password ‹swordfish› given',
  ],
  'mail servers': [
    'smtpd: AUTH failure (CRAM-MD5): user not found',
    'lost connection after AUTH from unknown[192.0.2.7]: closing',
    '250 AUTH PLAIN CRAM-MD5',
    'AUTH SCRAM-SHA-256 failed',
    'AUTH failed user=ann',
    'AUTH default ‹Otter6Brook›',
    'AUTH default ‹(Otter6Brook)›',
    'AUTH failed ‹Otter6Brook›',
    'AUTH PLAIN ‹AGFubgBwbHVtNw==›',
    'AUTH XOAUTH2 ‹dXNlcj1hbm4=›',
  ],
  brackets: [
    'device rejected, wrong password(‹Otter6Brook›) or username(garage)',
    'login refused for user[garage] password[‹swordfish›]',
    'user[ann]password[‹plum heron›]host[db]',
    'user(ann); password(‹swordfish›);',
    '(wrong password(‹a)b!c›))',
    'bad apiKey("‹swordfish›") for db.password[‹Otter6Brook›]',
    'invalid secret [‹otter6brook›] or token (‹Otter6Brook›)',
    'cut short: password[‹Otter6Br›',
    'Error: no\n    at verifyPassword (/app/auth.js:10:3)\nenter a password (optional)',
    '\tat com.example.Login.password(Login.java:10)\n\tat com.example.Login.token(Native Method)',
    'revoked 3 token(s), password(optional), token (HS256), password (min 8 characters)',
    'if (verifyPassword(input, hash)) return getToken("github");',
    'const first = password[0], next = token[i], sid = cookies[name];',
    'function password(value) {',
    'def token(self):',
    'password(value: string): void;',
    'res += stringifyToken(key); delete token[key];',
    '  refreshToken(user);',
    'Mar  4 05:06:07 web1 passwd[2143]: changed',
    'token[type]=bearer',
  ],
};

describe('everyday text', () => {
  for (const [kind, samples] of Object.entries(DEFAULTS))
    describe(kind, () => {
      hidesMarked(createMasker(), samples);

      it('is judged alike in each wiring', () => {
        const log = inEachWiring({ extends: ['defaults'] });
        for (const input of samples.map((sample) => sample.replace(/[‹›]/g, '')))
          for (const { wiring, line } of log(input))
            expect(line, wiring).to.equal(createMasker().text(input));
      });
    });

  describe("a user's own fields", () => {
    hidesMarked(createMasker({ fields: ['badge', 'age', 'pass', 'token'] }), [
      'refused badge(‹north gate›) age[‹42›] door(7)',
      'badge[‹4471›]: unknown',
      'at badge (/app/door.js:10:3)',
      'const a = badge(user), b = badge[0];',
      'PASS: ‹renders the basket›',
      'option --token ‹expects› a value',
    ]);
  });
});
