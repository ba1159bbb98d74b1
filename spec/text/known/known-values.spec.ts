import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { ConfigError, createMasker, mask } from 'winston-mask';
import { SecretString, createKeyring } from 'winston-mask/crypto';
import { keyOf, runs } from '../../support/samples';
import { WIRINGS, logged } from '../../support/finalizers';

const KEY = 'teal+Heron/52 "é"';

describe('a known value', () => {
  const { text, value } = createMasker({ values: [KEY] });

  for (const [name, wire] of Object.entries(WIRINGS)) {
    it(`is hidden in the message, a key and an error: ${name}`, () => {
      const { line, all } = logged(wire, { values: [KEY] }, 'said %s twice', KEY, {
        seen: { [KEY]: new Error(KEY) },
      });
      expect(all).to.not.include('Heron');
      expect(line).to.include('said **** twice');
    });
  }

  it('is found escaped and encoded', () => {
    const forms = [
      JSON.stringify(KEY).slice(1, -1),
      encodeURIComponent(KEY),
      escape(KEY).replace('%E9', '%c3%a9'),
    ];
    expect(forms.map((form) => text(`a ${form} b`))).to.deep.equal(Array(3).fill('a **** b'));
  });

  it('is found in base64 at any alignment (fuzz)', () => {
    const secrets = fc.stringMatching(/^[A-Z]\d[!-~]{8,30}$/);
    fc.assert(
      fc.property(
        secrets,
        fc.string(),
        fc.string(),
        fc.constantFrom('base64', 'base64url'),
        (secret, head, tail, alphabet) => {
          const masked = createMasker({ values: [secret] }).text(
            Buffer.from(head + secret + tail).toString(alphabet),
          );
          const left = masked.replace(/[*=]/g, '').length;
          expect(left).to.be.at.most(Math.ceil(((head.length + tail.length) * 4) / 3));
        },
      ),
      runs(200),
    );
  });

  it('is found however a language escapes it, also outside JSON', () => {
    const masker = createMasker({ values: ['Heron5&"Mead+ow'] });
    const thrice = [1, 2, 3].reduce((one) => JSON.stringify(one).slice(1, -1), 'Heron5&"Mead+ow');
    for (const spelt of [
      String.raw`Heron5\u0026\"Mead+ow`,
      String.raw`Heron5\u0026\u0022Mead\u002Bow`,
      thrice,
    ]) {
      expect(masker.text(`bad\\tkey "${spelt}" here`)).to.equal('bad\\tkey "****" here');
      expect(masker.value({ said: `bad key ${spelt}` })).to.deep.equal({ said: 'bad key ****' });
    }
  });

  it('is found line by line', () =>
    expect(
      createMasker({ values: ['-----BEGIN A-----\nfirst7line\nab\n'] }).text(
        '-----BEGIN A----- first7line ab',
      ),
    ).to.equal('-----BEGIN A----- **** ab'));

  it('is text, not a regex, and may be a number in JSON', () => {
    const masker = createMasker({ values: ['a.c+d(e)f', '4815162342'] });
    expect(masker.text('abccdef a.c+d(e)f')).to.equal('abccdef ****');
    expect(masker.text('{"n":4815162342}')).to.equal('{"n":"****"}');
  });

  it('is found among ten thousand', () => {
    const values = Array.from({ length: 10_000 }, (_, index) => `key-${index}-of-the-shop`);
    expect(createMasker({ values }).text(`${values[0]} key-x-of-the-shop ${values[9999]}`)).to.equal(
      '**** key-x-of-the-shop ****',
    );
  });

  it('may be a SecretString, and have a mask', () => {
    const secret = new SecretString(KEY, createKeyring({ keys: { k: keyOf(1) } }));
    expect(createMasker({ values: [{ value: secret, mask: { text: '[key]' } }] }).text(KEY)).to.equal(
      '[key]',
    );
  });

  it('is not covered by the exemption of a field', () => {
    const masker = createMasker({ values: ['Heron5252'], fields: [{ name: 'note', mask: 'none' }] });
    const all = [
      masker.value({ note: 'Heron5252' }).note,
      masker.text('{"note":"Heron5252"}'),
      masker.text('note=Heron5252'),
    ];
    expect(all.join()).to.not.include('Heron');
  });

  it('is not shown by the mask of a field that it is a part of', () => {
    const url = 'https://example.com/Heron5252/orders';
    for (const shown of [{ keepStart: 28 }, { regex: 'orders', replacement: 'x' }, (one) => `<${one}>`]) {
      const masker = createMasker({ values: ['Heron5252'], fields: [{ name: 'url', mask: shown }] });
      expect(masker.value([{ url }, { url: [url] }])).to.deep.equal([{ url: '****' }, { url: '****' }]);
      expect(masker.text(JSON.stringify({ url }))).to.equal('{"url":"****"}');
      expect(masker.text(`url=${url}`)).to.equal('url=****');
    }
  });

  it('takes the mask of a field whose whole value it is', () =>
    expect(
      createMasker({ values: ['Heron5252'], fields: [{ name: 'key', mask: { keepEnd: 2 } }] }).value({
        key: 'Heron5252',
      }),
    ).to.deep.equal({ key: '*******52' }));

  it('shows in no dump and no error', () => {
    expect(inspect([mask({ values: [KEY] }), value], { depth: 20, showHidden: true })).to.not.include(
      'Heron',
    );
    for (const values of [[{ env: KEY }], KEY, [{ value: KEY, env: 'A' }]])
      expect(() => createMasker({ values })).to.throw(ConfigError, /^(?![^]*Heron)/);
  });
});
