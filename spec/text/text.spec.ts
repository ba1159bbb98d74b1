import { expect } from 'chai';
import { createMasker } from 'winston-mask';

const table = (masker, rows) => {
  for (const [input, output = input] of rows)
    it(`${JSON.stringify(input)}`, () => expect(masker.text(input)).to.equal(output));
};

describe('field names in text', () => {
  table(createMasker({ fields: ['token', 'authorization', '密码'] }), [
    ['a token=abc b', 'a token=**** b'],
    ['a TOKEN: abc, b', 'a TOKEN: ****, b'],
    ['tokenizer=abc token=null'],
    ['/v1?token=a%20b&x=1', '/v1?token=****&x=1'],
    ["User{token='a, b', x=1}", "User{token='****', x=1}"],
    ['User(token=[a, [b]], x=1)', 'User(token=****, x=1)'],
    ['Host: a\r\nAuthorization: Digest a="b", c\r\nX: 1', 'Host: a\r\nAuthorization: ****\r\nX: 1'],
    ['<a token="b"><x:token>c</x:token></a>', '<a token="****"><x:token>****</x:token></a>'],
    ['用户密码：abc，好', '用户密码：****，好'],
    ['got {\\"token\\":\\"a\\\\\\"b\\",\\"x\\":1}', 'got {\\"token\\":\\"****\\",\\"x\\":1}'],
  ]);
});

describe('a JSON line', () => {
  table(
    createMasker({
      patterns: ['"SSN":"(.*?)"', '\\b(4\\d{15})\\b', 'pin=(.*)', '^(x\\d)$'],
      paths: ['/a/b', { path: 'gone', mask: 'remove' }],
    }),
    [
      [
        '{"z":1.50,"a":{ "b":[1] },"n":12345678901234567890123}',
        '{"z":1.50,"a":{ "b":"****" },"n":12345678901234567890123}',
      ],
      ['{"gone":1,"k":{"x":1,"gone":2}}', '{"k":{"x":1}}'],
      ['{"card":4111111111111111}', '{"card":"****************"}'],
      ['{"SSN":"a\\"b","k":1}', '{"SSN":"****","k":1}'],
      ['{"m":"pin=1","k":"kept"}', '{"m":"pin=*","k":"kept"}'],
      ['{"m":"{\\"SSN\\":\\"12\\"}"}', '{"m":"{\\"SSN\\":\\"**\\"}"}'],
      ['{"m":"a\\nx1"}', '{"m":"a\\n**"}'],
    ],
  );
});

describe('colour codes', () => {
  table(createMasker({ patterns: ['\\b(\\d{4})\\b', 'key=(\\w+)'] }), [
    ['\x1b[32m1234\x1b[39m', '\x1b[32m****\x1b[39m'],
    ['key=\x1b[1mab\x1b[0mcd', 'key=\x1b[1m**\x1b[0m**'],
  ]);
});

describe('a masker', () => {
  const masker = createMasker({
    patterns: ['user=(\\w+)', /(\d+)X/i],
    replace: { regex: 'end', replacement: 'E' },
    detect: ['email'],
  });

  it('exposes its patterns as one multiline regex', () => {
    expect(masker.regex.multiline).to.equal(true);
    expect('user=a 1x'.match(masker.regex)).to.deep.equal(['user=a', '1x']);
  });

  it('explains each span by its place in the original line', () => {
    const spans = masker
      .explain('12x a@example.com end')
      .map(({ start, end, rule, kind }) => [start, end, rule, kind]);
    expect(spans).to.deep.equal([
      [0, 2, 'patterns[1]', 'pattern'],
      [4, 17, 'email', 'detector'],
      [18, 21, 'replace[0]', 'replace'],
    ]);
  });

  it('lets detectors see what a pattern has consumed', () =>
    expect(masker.text('user=bob@example.com')).to.equal('user=***************'));
});
