import { createMasker } from 'winston-mask';
import { table } from '../../support/text-table';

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
