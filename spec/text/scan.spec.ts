// A warm masker reads only the places that its scan gives, and a new one reads the whole text. Both find the same.
import { expect } from 'chai';
import fc from 'fast-check';
import { createMasker, mask } from 'winston-mask';
import winston from 'winston';
import { lineOf } from '../support/logging';
import { runs } from '../support/samples';

const RANDOM = ['Qx7', 'Lm2Vb9', 'Rt4Kz8Wd', '3Hn6Yp1Fs5Gc'].join('');
const POLICY = { extends: ['defaults', 'personal'] };

const SECRETS = [
  'ann@example.com',
  '+44 20 7946 0958',
  'call 555 0134',
  '555 0134 (home)',
  '"phone": "5550134"',
  'ssn 536228726',
  '536-22-8726',
  '4111 1111 1111 1111',
  'DE89370400440532013000',
  '11010519491231002X',
  `PESEL: ${Array(30).fill('"84061240719"').join(', ')}`,
  `"openai": "${RANDOM}"`,
  `Unseal Key 3:\n${RANDOM}`,
  'password_ = Plum7',
  'pin%3D4711',
  "[('password', 'Plum7')]",
  "UPDATE users SET password = 'Plum7'",
  'the password is "marmalade"',
  '验证码493817',
];
const GLUE = [' ', '\n', '"', '","', '\\n', '😀', 'lorem ipsum '.repeat(30), '{"a":"b"}'.repeat(500)];

function warmed() {
  const masker = createMasker(POLICY);
  for (let count = 0; count < 300; count++) masker.text('warm');
  return masker;
}

describe('the places of a scan', () => {
  const warm = warmed();

  it('lead to each secret, wherever it stands in a long text', () => {
    // The scan reads 4096 characters at a time, in two halves.
    for (const secret of SECRETS) {
      const alone = createMasker(POLICY).text(secret);
      expect(alone).to.not.equal(secret);
      for (const before of [0, 2040, 4090, 6140, 8180]) {
        const around = (text) =>
          `${'"x" '.repeat(before / 4)}\n${text}\n${'"x" '.repeat((8200 - before) / 4)}`;
        expect(warm.text(around(secret)), secret).to.equal(around(alone));
      }
    }
  });

  it('give what a search of the whole text gives (fuzz)', () => {
    const text = fc.string({ unit: fc.constantFrom(...SECRETS, ...GLUE, ...GLUE), maxLength: 10 });
    fc.assert(
      fc.property(text, (one) => {
        expect(warm.text(one)).to.equal(createMasker(POLICY).text(one));
      }),
      runs(150),
    );
  });

  it('are still found after random text has filled the automaton', () => {
    const noise = fc.sample(fc.base64String({ minLength: 2000, maxLength: 2000 }), { seed: 1, numRuns: 600 });
    for (const text of noise)
      expect(warm.text(`${text} ann@example.com`).endsWith(' ***************')).to.equal(true);
  });
});

describe('the end of a name', () => {
  for (const [fields, text] of [
    [['ŞİFRE'], "WHERE ŞİFRE = 'Plum7'"],
    [['İd'], 'İd=Plum7'],
    [['acct#'], "{ rawHeaders: [ 'acct#', 'Plum7' ] }"],
    [['password'], "[('password_________', 'Plum7')]"],
    [undefined, 'db_password\t"Plum7"'],
  ]) {
    it(`is found in ${text}`, () => {
      const masker = createMasker({ fields });
      for (let count = 0; count < 300; count++)
        expect(masker.text(text)).to.equal(text.replace('Plum7', '****'));
    });
  }
});

describe('the line of json() before mask()', () => {
  it('is searched where a list puts a word before a number', () => {
    const line = lineOf([winston.format.json(), mask()], 'x', { contact: ['phone', '5550134'] });
    expect(line).to.contain('["phone","*******"]');
  });
});
