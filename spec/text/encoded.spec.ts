import { expect } from 'chai';
import { createMasker } from 'winston-mask';
import { WIRINGS, logged } from '../support/finalizers';

const SECRET = 'Plum7Kettle';
const CARD = '4111111111111111';
const nginx = (text) =>
  text.replace(/["\\]|[^ -~]/gu, (char) =>
    Buffer.from(char).toString('hex').toUpperCase().replace(/../g, '\\x$&'),
  );
const rsyslog = (text) =>
  text.replace(/[\0-\x1f]/g, (char) => `#${char.charCodeAt(0).toString(8).padStart(3, '0')}`);

const CASES = [
  [nginx, `{"user":"annika","password":"${SECRET}"}`, `{"user":"annika","password":"****"}`],
  [nginx, `{"密码":"${SECRET}","n":1}`, `{"密码":"****","n":1}`],
  [nginx, `{"body":"{\\"token\\":\\"${SECRET}\\"}","n":1}`, `{"body":"{\\"token\\":****}","n":1}`],
  [rsyslog, `declined\n${CARD}\npin=1234`, `declined\n${'*'.repeat(16)}\npin=****`],
  [rsyslog, `card\t${CARD}\r\nok`, `card\t${'*'.repeat(16)}\r\nok`],
  [rsyslog, `paid \x1b[32m${CARD}\x1b[39m`, `paid \x1b[32m${'*'.repeat(16)}\x1b[39m`],
];

describe('the escapes of nginx and rsyslog', () => {
  const { text } = createMasker();

  for (const [encode, plain, masked] of CASES) {
    it(`hide nothing from the rules: ${encode(plain)}`, () => {
      expect(text(`got "${encode(plain)}" 200`)).to.equal(`got "${encode(masked)}" 200`);
      for (const [wiring, wire] of Object.entries(WIRINGS))
        expect(logged(wire, undefined, encode(plain)).all, wiring).to.not.match(/Plum7|41111111|1234/);
    });
  }

  it("hide nothing from a user's fields or a known value", () => {
    const own = createMasker({ fields: ['seat'], values: [{ value: 'Finch "8" Hollow' }] });
    expect(own.text(nginx('{"seat":"12A"} Finch "8" Hollow'))).to.equal(nginx('{"seat":"****"} ****'));
  });

  it('stay as they are in a harmless text', () => {
    for (const line of ['ticket #0123 and colour #012abc', 'C:\\x22\\bin', nginx('{"user":"jö"}')])
      expect(text(line)).to.equal(line);
  });
});
