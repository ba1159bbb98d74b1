import { createHmac } from 'node:crypto';
import { expect } from 'chai';
import { ConfigError, createMasker, registerMask } from 'winston-mask';
import { readJson } from '../support/files';

const masked = (mask, value) => createMasker({ fields: [{ name: 'key', mask }] }).value({ key: value }).key;

describe('masks', () => {
  const rows = [
    [undefined, { any: 'thing' }, '****'],
    ['stars', 12345, '*****'],
    [{ char: '#' }, 'abc', '###'],
    [{ text: '$1 [hidden]' }, 'abc', '$1 [hidden]'],
    [{ keepStart: 3, keepEnd: 4 }, '13812345678', '138****5678'],
    [{ keepStart: 3, keepEnd: 4 }, '1234567', '*******'],
    [{ keepStart: 1 }, '👩‍👩‍👧é😀', '👩‍👩‍👧**'],
    [{ regex: '(\\w{5})(\\w+)(\\w{3})', group: 2 }, 'abcdefghijk', 'abcde***ijk'],
    [{ regex: '(\\d)\\d+', replacement: '$1…' }, '4711', '4…'],
    [{ regex: '(\\d+)', group: 1 }, 'none', '****'],
    ['phone', '13812345678', '138****5678'],
    ['email', 'alice@example.com', 'a****@example.com'],
    ['email', 'alice', '*****'],
    ['idCard', '11010519491231002X', '110105********002X'],
    ['bankCard', '4111 1111 1111 1111', '4111 11** **** 1111'],
    ['name', '张三丰', '张**'],
    ['address', '北京市朝阳区某某路', '北京市朝阳区***'],
    ['remove', 'a', undefined],
    ['null', 'a', null],
    ['typed', 7, 0],
    ['typed', 'a', '****'],
    ['typed', true, null],
    ['none', 'a', 'a'],
    [
      [
        { if: 'email', use: 'email' },
        { if: '^\\d+$', keepEnd: 1 },
      ],
      '123',
      '**3',
    ],
    [[{ if: 'email', use: 'email' }], 'abc', '***'],
  ];
  for (const [mask, value, expected] of rows)
    it(`${JSON.stringify(mask)} gives ${expected}`, () => expect(masked(mask, value)).to.equal(expected));

  for (const { note, rules, ignore = true, input, output } of readJson('positions.json')) {
    it(`by position: ${note}`, () => {
      const maskOf = (rule) =>
        typeof rule === 'string'
          ? { position: rule }
          : rule.map(({ defaultRegex, customRegex, position }) => ({
              if: defaultRegex ?? customRegex,
              position,
            }));
      const fields = Object.entries(rules).map(([name, rule]) => ({ name, mask: maskOf(rule) }));
      expect(createMasker({ fields, caseSensitive: !ignore }).text(input)).to.equal(output);
    });
  }

  it('hashes with a key, alike for fields, patterns and detectors', () => {
    process.env.TEST_HASH_KEY = 'a test key';
    const mask = { hash: { keyEnv: 'TEST_HASH_KEY' } };
    const hash = createHmac('sha256', 'a test key').update('a@example.com').digest('hex').slice(0, 16);
    for (const policy of [
      { fields: [{ name: 'to', mask }] },
      { patterns: [{ regex: '=(.+)', mask }] },
      { detect: [{ type: 'email', mask }] },
    ])
      expect(createMasker(policy).text('to=a@example.com')).to.equal(`to=${hash}`);
    expect(() => masked({ hash: { keyEnv: 'UNSET' } }, '')).to.throw(ConfigError, 'UNSET');
  });

  it('gives a function, inline or by name, the value and its place', () => {
    const where = (value, { key, path, parent }) => `${value} ${key} ${path.join('/')} ${parent.id}`;
    registerMask('where', where);
    for (const mask of [where, 'where'])
      expect(createMasker({ paths: [{ path: 'n', mask }] }).value({ a: [{ id: 7, n: 1 }] }).a[0].n).to.equal(
        '1 n a/0/n 7',
      );
  });
});
