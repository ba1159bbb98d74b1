import { expect } from 'chai';
import { createMasker } from 'winston-mask';

const BODY = 'to ann@example.org password=Plum7Kettle and so on';
const masker = (mask) => createMasker({ extends: ['defaults'], fields: [{ name: 'body', mask }] });
/** The masked value in data, in JSON text and in running text. */
const everywhere = ({ value, text }, body) => [
  value({ body }).body,
  JSON.parse(text(JSON.stringify({ body }))).body,
  text(`got body="${body}"`).slice('got body="'.length, -1),
];

describe('a mask that shows a part of a named value', () => {
  const cases = [
    ['keepStart', { keepStart: 43 }, 'to *************** password=*********** and******'],
    ['a regex that cuts', { regex: '^(.{32}).*', replacement: '$1…' }, 'to *************** password=****…'],
    ['a function', (text) => text.slice(0, 36), 'to *************** password=**** and'],
    ['a list of masks', [{ if: '^to', keepStart: 8 }], `to ${'*'.repeat(46)}`],
  ];
  for (const [name, mask, expected] of cases)
    it(`hides what other rules find there, given ${name}`, () => {
      expect(everywhere(masker(mask), BODY)).to.deep.equal([expected, expected, expected]);
    });

  it('hides what a replace rule finds there, and replaces nothing twice', () => {
    const cut = (replace, mask) =>
      createMasker({ replace, fields: [{ name: 'body', mask }] }).value({ body: 'ab sk_0123456789 cd' }).body;
    const key = { regex: 'sk_\\w{10}', replacement: 'KEY' };
    expect(cut(key, (text) => text.slice(0, 8))).to.equal('ab KEY c');
    expect(cut(key, { keepStart: 8 })).to.equal('ab KEY c*');
    expect(cut({ regex: 'ab', replacement: '<ab>' }, (text) => text.slice(0, 4))).to.equal('<ab> s');
  });

  it('leaves JSON in the value valid', () => {
    const { body } = masker({ regex: 'id":"(\\w+)', group: 1 }).value({
      body: '{"password":"hunter2","id":"abc"}',
    });
    expect(JSON.parse(body)).to.deep.equal({ password: '****', id: '***' });
  });

  it('keeps its own mask for a value that is one find', () => {
    expect(new Set(everywhere(masker('email'), 'ann@example.org'))).to.have.all.keys('a**@example.org');
    const domains = masker((list) => list.map((one) => one.split('@')[1]));
    expect(domains.value({ body: ['ann@example.org'] }).body).to.deep.equal(['example.org']);
  });

  it('gives a function an object that is already masked', () => {
    const { value, text } = masker((body) => ({ ...body, seen: true }));
    const data = { body: { id: 1, password: 'x' } };
    const expected = { body: { id: 1, password: '****', seen: true } };
    expect([value(data), JSON.parse(text(JSON.stringify(data)))]).to.deep.equal([expected, expected]);
  });

  it('hashes the whole original value', () => {
    process.env.OTHER_RULES_KEY = 'an invented key that is long enough';
    const mask = [{ if: '^to', hash: { keyEnv: 'OTHER_RULES_KEY' } }];
    const alone = createMasker({ fields: [{ name: 'body', mask }] });
    expect(masker(mask).value({ body: BODY })).to.deep.equal(alone.value({ body: BODY }));
    delete process.env.OTHER_RULES_KEY;
  });

  it('comes to an end where the name stands inside its own value again and again', () => {
    const { text } = createMasker({
      fields: ['password', { name: 'body', mask: (value) => value }],
      onError() {},
    });
    expect(text(`${'body='.repeat(5000)}password=Plum7Kettle`))
      .to.match(/^body=/)
      .and.not.contain('Plum');
  });
});
