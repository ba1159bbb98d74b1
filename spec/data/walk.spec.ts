import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { ConfigError, createMasker } from 'winston-mask';

describe('fields', () => {
  const hidden = (policy, keys) => {
    const masked = createMasker(policy).value(Object.fromEntries(keys.map((key) => [key, 1])));
    return keys.filter((key) => masked[key] === '****');
  };

  it('are whole names, whatever their case and separators', () => {
    expect(
      hidden({ fields: ['apiKey'] }, ['API_KEY', 'api-key', 'apiKeys', 'myApiKey', 'db.apiKey']),
    ).to.deep.equal(['API_KEY', 'api-key', 'db.apiKey']);
  });

  it('widen with globs and regexes, and narrow with caseSensitive', () => {
    expect(
      hidden({ fields: ['*secret', /^x-/, 'a.c'] }, ['clientSecret', 'secrets', 'x-id', 'abc']),
    ).to.deep.equal(['clientSecret', 'x-id']);
    expect(hidden({ fields: ['pin'], caseSensitive: true }, ['pin', 'PIN'])).to.deep.equal(['pin']);
  });
});

describe('paths', () => {
  const data = { a: { b: 1 }, c: 2, list: [{ b: 3 }, { a: { b: 4 } }], 'x.y': 5, 'p/~': 6 };
  const reached = {
    '/a/b': [1],
    'a/b': [1, 4],
    b: [1, 3, 4],
    '*/c': [],
    '/p~1~0': [6],
    'a.b': [1],
    'list[0]': [3],
    'list[*].b': [3],
    '["x.y"]': [5],
    'x.y': [5],
  };
  for (const [path, numbers] of Object.entries(reached)) {
    it(`${path} hides ${numbers.join() || 'nothing'}, in data and in a JSON line`, () => {
      const masker = createMasker({ paths: [path] });
      const json = JSON.stringify(masker.value(data));
      expect([1, 2, 3, 4, 5, 6].filter((number) => !json.includes(number))).to.deep.equal(numbers);
      expect(masker.text(JSON.stringify(data))).to.equal(json);
    });
  }

  it('refuses those that lead nowhere', () => {
    for (const path of ['', '/', 'a..b', 'a['])
      expect(() => createMasker({ paths: [path] }), path).to.throw(ConfigError);
  });
});

describe('masker.value()', () => {
  const { value } = createMasker({ fields: ['password'] });

  it('copies only what changes', () => {
    const data = { same: { list: [1] }, user: { password: 'a' } };
    expect([
      value(data).same === data.same,
      value(data.same) === data.same,
      data.user.password,
    ]).to.deep.equal([true, true, 'a']);
  });

  it('keeps classes, collections and cycles', () => {
    class Account {
      password = 'a';
      map = new Map([['password', 'b']]);
      set = new Set(['password=c']);
      url = new URL('https://example.com/?password=d');
      self = this;
    }
    const masked = value(new Account());
    expect(masked).to.be.instanceOf(Account).and.include({ password: '****', self: masked });
    expect([masked.map.get('password'), ...masked.set, masked.url.search]).to.deep.equal([
      '****',
      'password=****',
      '?password=****',
    ]);
  });

  it('masks an error with its stack, cause and aggregates', () => {
    const masked = value(
      new AggregateError([new TypeError('password=abc')], 'password=abc', { cause: { password: 'abc' } }),
    );
    expect(masked).to.be.instanceOf(AggregateError).and.include({ message: 'password=****' });
    expect([masked.errors[0].message, masked.cause.password, masked.stack.includes('=abc')]).to.deep.equal([
      'password=****',
      '****',
      false,
    ]);
  });

  it('reaches into the collections of another realm', () => {
    expect(value(runInNewContext("new Map([['password', 1]])")).get('password')).to.equal('****');
  });

  it('takes __proto__ for an ordinary key', () => {
    expect(JSON.stringify(value(JSON.parse('{"__proto__":{"password":1}}')))).to.equal(
      '{"__proto__":{"password":"****"}}',
    );
  });

  it('drops the line of an entry that was logged before, once something in the entry is hidden', () => {
    const masker = createMasker({ paths: ['owner/name'] });
    const logged = (fields) => ({ ...fields, [Symbol.for('message')]: `logged ${Object.values(fields)}` });
    const { owner, guest } = masker.value({ owner: logged({ name: 'Ada' }), guest: logged({ name: 'Bo' }) });
    expect(owner.name).to.equal('****');
    expect(owner[Symbol.for('message')]).to.equal(undefined);
    expect(guest[Symbol.for('message')]).to.equal('logged Bo');
  });

  it('drops that line too if the entry leads back to something hidden', () => {
    const data = { entry: { [Symbol.for('message')]: 'logged Ada' }, name: 'Ada' };
    data.entry.data = data;
    const { entry } = createMasker({ paths: ['/name'] }).value(data);
    expect(entry.data.name).to.equal('****');
    expect(entry[Symbol.for('message')]).to.equal(undefined);
  });

  it('walks shared parts once', () => {
    const top = Array.from({ length: 60 }).reduce((inner) => ({ a: inner, b: inner }), { password: 1 });
    expect(Array.from({ length: 60 }).reduce((outer) => outer.b, value(top))).to.deep.equal({
      password: '****',
    });
  });

  it('loses no value when two keys mask to the same text', () => {
    expect(createMasker().value({ 'a@example.com': 1, 'b@example.com': 2 })).to.deep.equal({
      '*************': 1,
      '*************~2': 2,
    });
  });
});
