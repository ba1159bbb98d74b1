import { createDecipheriv, hkdfSync } from 'node:crypto';
import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { ConfigError, createMasker } from 'winston-mask';
import { DecryptionError, createKeyring, isEncrypted } from 'winston-mask/crypto';
import { readJson } from '../support/files';
import { keyOf, runs } from '../support/samples';

const keyring = createKeyring({ keys: { k1: keyOf(1) } });
const rotated = createKeyring({ current: 'k2', keys: { k1: keyOf(1), k2: keyOf(2) } });

describe('a keyring', () => {
  it('opens whatever it protects, also after a rotation', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), (text) => {
        const [ciphertext, token] = [keyring.encrypt(text), keyring.token(text)];
        expect([rotated.decrypt(ciphertext), rotated.reveal(token)]).to.deep.equal([text, text]);
        expect([isEncrypted(ciphertext), isEncrypted(text), isEncrypted(token)]).to.deep.equal([
          true,
          false,
          false,
        ]);
        expect(keyring.encrypt(text)).to.not.equal(ciphertext);
        expect(encodeURIComponent(keyring.token(text))).to.equal(token);
      }),
      runs(100),
    );
  });

  it('throws for any changed or missing character', () => {
    for (const [sealed, open] of [
      [keyring.encrypt('alice'), keyring.decrypt],
      [keyring.token('alice'), keyring.reveal],
    ]) {
      for (let at = 0; at < sealed.length; at++) {
        expect(() =>
          open(sealed.slice(0, at) + (sealed[at] === 'A' ? 'B' : 'A') + sealed.slice(at + 1)),
        ).to.throw(DecryptionError);
        expect(() => open(sealed.slice(0, at))).to.throw(DecryptionError);
      }
    }
  });

  it('names an unknown key, and binds a ciphertext to its context', () => {
    expect(() => keyring.decrypt(rotated.encrypt('a'))).to.throw(DecryptionError, 'no key "k2"');
    expect(() => keyring.decrypt(keyring.encrypt('a', 'users.email'), 'users.phone')).to.throw(
      DecryptionError,
    );
  });

  it('fails at start-up without a proper key, and never shows one', () => {
    const short = keyOf(1).slice(0, 30);
    const bad = [
      undefined,
      {},
      keyOf(1),
      { keys: { k1: short } },
      { keys: { k1: undefined } },
      { env: 'UNSET' },
      { current: keyOf(1), keys: { k1: keyOf(1) } },
    ];
    for (const options of bad)
      expect(() => createKeyring(options))
        .to.throw(ConfigError)
        .with.property('message')
        .not.contain(short);
    expect(inspect(keyring, { showHidden: true, depth: 9 }) + JSON.stringify(keyring)).to.not.match(
      /AQEB|01 01|Buffer/,
    );
  });

  it('makes the same tokens as the token mask', () => {
    process.env.TEST_KEYS = `k1:${keyOf(1)}`;
    const masker = createMasker({ fields: [{ name: 'id', mask: { token: { keyEnv: 'TEST_KEYS' } } }] });
    expect(masker.value({ id: 42 }).id)
      .to.equal(keyring.token('42'))
      .and.equal(createKeyring({ env: 'TEST_KEYS' }).token('42'));
  });

  it('writes the envelope as the docs describe it', () => {
    const bytes = Buffer.from(keyring.encrypt('alice', 'ctx').slice('wme1_k1_'.length), 'base64url');
    const key = Buffer.from(hkdfSync('sha256', Buffer.alloc(32, 1), '', 'winston-mask/v1/encrypt', 32));
    const decipher = createDecipheriv('aes-256-gcm', key, bytes.subarray(0, 12))
      .setAAD(Buffer.from('wme1_k1_ctx'))
      .setAuthTag(bytes.subarray(-16));
    expect(String(decipher.update(bytes.subarray(12, -16))) + decipher.final()).to.equal('alice');
  });

  it('opens what version 1 stored', () => {
    for (const { text, context, ciphertext, token } of readJson('v1', 'values.json').values) {
      expect([
        rotated.decrypt(ciphertext, context),
        rotated.reveal(token),
        keyring.token(text),
      ]).to.deep.equal([text, text, token]);
    }
  });
});
