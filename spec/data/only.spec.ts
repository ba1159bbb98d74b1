import { expect } from 'chai';
import { format } from 'winston';
import { createMasker, mask } from 'winston-mask';
import { WIRINGS, logged } from '../support/finalizers';

const { json, prettyPrint } = format;

describe('only', () => {
  const policy = { only: ['orderId', 'note', 'req.method', '/cart'] };

  for (const [name, wire] of Object.entries(WIRINGS)) {
    it(`hides all other values, and keeps their keys: ${name}`, () => {
      const meta = {
        orderId: 512,
        note: 'to ann@example.com',
        req: { method: 'POST', body: { hobby: 'falconry', born: new Date(0) } },
        cart: [{ sku: 'A-17' }],
        tags: ['left-handed'],
      };
      const { line, all } = logged(wire, policy, 'saved', meta);
      for (const part of ['saved', '512', 'POST', 'A-17', 'hobby', 'info']) expect(line).to.include(part);
      expect(all).to.not.match(/ann@|falconry|1970|left-handed/);
    });

    it(`takes the application's own metadata for a field like any other: ${name}`, () => {
      const own = {
        message: 'gift for Ann',
        level: 'gold-tier',
        timestamp: 'last-tuesday',
        cart: 'falconry',
      };
      expect(logged(wire, policy, 'paid', { metadata: own }).all).to.not.match(/gift|gold|tuesday|falconry/);
    });

    it(`hides arguments: ${name}`, () => {
      const { line, all } = logged(wire, policy, 'ann is %d, likes %s and %j', 4711, 'falconry', {
        orderId: 512,
        message: 'private',
      });
      expect(line).to.include('ann is ****, likes **** and').and.include('512');
      expect(all).to.not.match(/4711|falconry|private/);
    });
  }

  it("shows an error's name, message and stack", () => {
    const error = Object.assign(new TypeError('it broke'), { user: 'ann' });
    const { value } = createMasker(policy);
    expect(value({ error }).error).to.include({
      name: 'TypeError',
      message: 'it broke',
      stack: error.stack,
      user: '****',
    });
    expect(value({ dev: { name: 'Ann', stack: 'MERN' } }).dev).to.deep.equal({ name: '****', stack: '****' });
  });

  it('beats a partial mask and an exemption, and reaches into toJSON', () => {
    const masker = createMasker({
      only: [],
      fields: [
        { name: 'a', mask: { keepEnd: 2 } },
        { name: 'b', mask: 'none' },
      ],
    });
    const data = { a: 'abcd', b: 'abcd', c: { toJSON: () => 'abcd' }, d: Buffer.from('a'), e: null };
    const expected = '{"a":"****","b":"****","c":"****","d":"****","e":"****"}';
    expect(JSON.stringify(masker.value(data))).to.equal(expected);
    expect(masker.text(JSON.stringify({ ...data, d: 1 }))).to.equal(expected);
  });

  it('hides an instance that prints its private state', () => {
    class Badge {
      #text = 'falconry';
      toString() {
        return `badge ${this.#text}`;
      }
    }
    for (const wire of Object.values(WIRINGS))
      expect(logged(wire, policy, 'x %s', new Badge()).all).to.not.include('falconry');
  });

  it('finds a boxed string and a URL in a line that was inspected, and leaves the brackets of others', () => {
    const meta = { a: new String('falconry club'), b: new URL('https://example.com/falconry') };
    const { line } = logged(() => [prettyPrint(), mask(policy)], policy, 'm', meta);
    expect(line).to.not.include('falconry');
    expect(line).to.match(/\n}$/);
  });

  it('leaves an allowed value that equals a hidden one', () => {
    for (const wire of Object.values(WIRINGS))
      expect(
        logged(wire, policy, 'm', { orderId: 'ord-12345678', ref: 'ord-12345678' }).line.split('ord-1'),
      ).to.have.length(2);
  });

  it('hides a field that is added after the mask', () =>
    expect(logged(() => [mask(policy), format.label({ label: 'new' }), json()], policy, 'm').line).to.equal(
      '{"label":"****","level":"info","message":"m"}',
    ));
});
