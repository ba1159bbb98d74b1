import { format, inspect } from 'node:util';
import { expect } from 'chai';
import winston from 'winston';
import { mask } from 'winston-mask';
import { DecryptionError, SecretString, createKeyring } from 'winston-mask/crypto';
import { lineOf } from '../support/logging';
import { keyOf } from '../support/samples';

const keyring = createKeyring({ keys: { k1: keyOf(1) } });
const rotated = createKeyring({ current: 'k2', keys: { k1: keyOf(1), k2: keyOf(2) } });

describe('SecretString', () => {
  const secret = new SecretString('hunter2', keyring);

  it('prints as a mask in every way', () => {
    const shown = [
      `${secret}`,
      secret + '',
      inspect(secret),
      format('%s', secret),
      JSON.parse(JSON.stringify(secret)),
    ];
    expect(shown).to.deep.equal(Array(5).fill('****'));
    expect(inspect(secret, { customInspect: false, showHidden: true })).to.not.contain('hunter2');
    for (const formats of [[winston.format.json()], [mask()]])
      expect(lineOf(formats, 'hi', { note: secret })).to.contain('"note":"****"');
  });

  it('gives its text only when asked, also after being stored', () => {
    expect(SecretString.fromCiphertext(secret.toCiphertext(), rotated).reveal()).to.equal('hunter2');
    expect(() => SecretString.fromCiphertext('hunter2', keyring)).to.throw(DecryptionError);
  });
});

describe('SecretString.equals', () => {
  it('compares the texts, whatever the keys', () => {
    const other = createKeyring({ keys: { k2: keyOf(2) } });
    const secret = new SecretString('abc', keyring);
    const others = [
      new SecretString('abc', other),
      'abc',
      new SecretString('abd', keyring),
      '****',
      undefined,
    ];
    expect(others.map((one) => secret.equals(one))).to.deep.equal([true, true, false, false, false]);
  });
});
