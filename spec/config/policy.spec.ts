import { join } from 'node:path';
import Ajv from 'ajv';
import { expect } from 'chai';
import { ConfigError, createMasker, loadConfig } from 'winston-mask';
import schema from 'winston-mask/schema.json';
import { SAVED, folderWith, readJson } from '../support/files';

const load = (content, name = 'masking.json', more = {}) =>
  loadConfig(join(folderWith({ [name]: content, ...more }), name));

describe('a policy file', () => {
  for (const [way, save] of Object.entries(SAVED)) {
    it(`is read as JSON and as YAML when saved as ${way}`, () => {
      const policy = { fields: ['clé'] };
      expect(load(save('// note\n{\n "fields": ["clé",], /* more */\n}\n'))).to.deep.equal(policy);
      expect(load(save('# note\nfields:\n  - clé\n'), 'masking.yml')).to.deep.equal(policy);
    });
  }

  it('may have comments in any code page, but no rule in one that has to be guessed', () => {
    const gbk = (text) => Buffer.from(text.replace('密码', '\xc3\xdc\xc2\xeb'), 'latin1');
    expect(load(gbk('// 密码\n{}'))).to.deep.equal({});
    expect(() => load(gbk('{\n"fields": ["密码"]}'))).to.throw(ConfigError, /masking.json:2.*\n.*UTF-8/);
  });

  it('is not taken for Latin-1 because of one stray byte', () => {
    const damaged = Buffer.concat([Buffer.from('{"fields": ["clé"]} // a'), Buffer.from([0xff])]);
    expect(() => load(damaged)).to.throw(ConfigError, 'UTF-8');
  });

  const mistakes = {
    '{\n"patterns": [],\n"feilds": []}': /masking.json:3:1: .*unknown key "feilds"\n.*did you mean "fields"/,
    '{"patterns": [\n"ab(c"]}':
      /masking.json:2:1: patterns\[0\]: the group is never closed\n {4}ab\(c\n {6}\^/,
    '{"patterns": ["(\\d+)"]}': /:1:17: \\d is not an escape in JSON\n.*write \\\\d/,
    '{"patterns": ["\\b(x)"]}': /backspace[^]*write \\\\b/,
    '{"fields": [], "fields": []}': /given twice/,
    '{"detect": ["emial"]}': /did you mean "email"/,
    '{"overlap": "al"}': /did you mean "all"/,
    '{"fields": [{"name": "a", "mask": {"keepEnd": -1}}]}': /fields\[0\]\.mask\.keepEnd/,
    '{"levels": {"debug": {"patterns": ["("]}}}': /levels\.debug\.patterns\[0\]/,
    '{"extends": "./masking.json"}': /extending itself/,
    '{"extends": "./gone.json"}': /gone.json: there is no such file/,
    '': /an empty policy is \{\}/,
  };
  for (const [content, message] of Object.entries(mistakes))
    it(`explains ${JSON.stringify(content)}`, () =>
      expect(() => load(content)).to.throw(ConfigError, message));

  it('extends files beside it', () => {
    const policy = load({ extends: ['./base/a.yml'], fields: ['b'] }, 'masking.json', {
      'base/a.yml': 'extends: ./c.json\nfields: [a]',
      'base/c.json': { fields: ['c'] },
    });
    expect(createMasker(policy).text('a=1 b=1 c=1 token=1')).to.equal('a=**** b=**** c=**** token=1');
  });
});

describe('a policy', () => {
  it('gets the defaults only if it names no kind of rule', () => {
    expect(
      [{ overlap: 'all' }, { patterns: [] }].map((policy) => createMasker(policy).text('token=1')),
    ).to.deep.equal(['token=****', 'token=1']);
  });

  it('applies the section of NODE_ENV', () => {
    const before = { ...process.env };
    const inEnv = (name) => {
      process.env.NODE_ENV = name;
      return createMasker({ env: { development: { enabled: false } } }).text('token=1');
    };
    const lines = ['development', 'production'].map(inEnv);
    if ('NODE_ENV' in before) process.env.NODE_ENV = before.NODE_ENV;
    else delete process.env.NODE_ENV;
    expect(lines).to.deep.equal(['token=1', 'token=****']);
  });

  it('has a JSON Schema that agrees with the validation', () => {
    const isValid = new Ajv({ strict: false }).compile(schema);
    expect(
      [readJson('logs', 'masking.json'), readJson('v1', 'policy.json'), { feilds: [] }, { scope: 'x' }].map(
        (policy) => isValid(policy),
      ),
    ).to.deep.equal([true, true, false, false]);
    expect(schema.properties.patterns.description).to.contain('starred');
  });

  it('of the first release still means the same', () => {
    expect(
      createMasker(readJson('v1', 'policy.json')).text(
        '{"SSN":"12","age":41,"mobile":"13812345678","owner":{"name":"a"},"m":"127.0.0.1 192.0.2.1"}',
      ),
    ).to.equal('{"SSN":"**","age":"****","mobile":"138****5678","owner":{},"m":"127.0.0.1 *********"}');
  });
});
