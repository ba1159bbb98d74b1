import { expect } from 'chai';
import { createMasker, mask } from 'winston-mask';
import { cli } from '../../support/cli';
import { SAVED, fixture, read } from '../../support/files';
import { lineOf } from '../../support/logging';

const imported = (name, content = read(fixture('imports'), name)) =>
  cli(['import', name], { [name]: content, 'secret.txt': 'TOPSECRET' });
const logback = (inner) => imported('logback.xml', `<configuration>${inner}</configuration>`);

describe('winston-mask import', () => {
  it('carries over mask patterns, with the flags that Logback carries on', () => {
    expect(imported('logback-spring.xml').json().patterns).to.deep.equal([
      '\\"SSN\\"\\s*:\\s*\\"(.*?)\\"',
      '(?i)secret=(\\w+)',
      '(?i)<clé>(.*?)</clé>',
      '(?i)(?-i)card=(\\d+)&',
      '((?s)a.b)',
    ]);
  });

  it('carries over the layout, its %replace and the masking decorator', () => {
    const policy = imported('logback-spring.xml').json();
    expect(lineOf([mask(policy)], 'SECRET=abc pin=12', { logger: 'shop' })).to.equal(
      'INFO  shop: SECRET=*** pin=****',
    );
    const data = {
      user: { password: 'a', name: 'kept' },
      in: { 'user.name': 'b', cvv: 1 },
      t: 'tok-1',
      m: 'pin=1 555-1234',
    };
    expect(createMasker(policy).value(data)).to.deep.equal({
      user: { password: 'XXX', name: 'kept' },
      in: { 'user.name': 'XXX', cvv: 'XXX' },
      t: 'XXX',
      m: 'pin=**** 555-####',
    });
  });

  it('names what it cannot carry over', () => {
    expect(imported('logback-spring.xml').err)
      .to.match(/line 16: <maskPattern> last=.* is not carried over/)
      .and.contain('com.example.OwnMasker');
    const { err, json } = logback(
      '<include resource="base.xml"/><encoder><pattern>${NONE}</pattern></encoder><encoder><pattern>%own</pattern></encoder>',
    );
    expect(err).to.contain('base.xml').and.contain('${NONE} has no value').and.contain('%own');
    expect(json().extends).to.deep.equal(['defaults']);
  });

  it('says on standard error that the defaults are left out, and that the layout writes the line', () => {
    const both = logback('<layout><maskPattern>pin=(.+)</maskPattern><pattern>%m%n</pattern></layout>');
    expect(both.json()).to.include.keys('patterns', 'layout');
    expect(both.err).to.contain('"extends": ["defaults"]').and.contain('will write the line');
    expect(logback('<layout><maskPattern>pin=(.+)</maskPattern></layout>').err).to.not.contain('"layout"');
    expect(logback('<layout><pattern>%m%n</pattern></layout>').err).to.not.contain('leaves out');
  });

  it('never resolves an external entity', () => {
    const doctype = '<!DOCTYPE c [<!ENTITY out SYSTEM "secret.txt"><!ENTITY key "pin">]>';
    const rules = '<layout><maskPattern>(&out;)</maskPattern><maskPattern>&key;=(.+)</maskPattern></layout>';
    const { err, json } = imported('logback.xml', `${doctype}<configuration>${rules}</configuration>`);
    expect(json().patterns).to.deep.equal(['pin=(.+)']);
    expect(err).to.contain('&out;').and.not.contain('TOPSECRET');
  });

  it('ends on properties that define each other', () => {
    const properties = '<property name="a" value="${b}${b}"/><property name="b" value="${a}${a}"/>';
    expect(logback(`${properties}<layout><maskPattern>(\${a})</maskPattern></layout>`).err).to.contain(
      'has no value',
    );
  });

  it('reads a log4j2.xml, with its %replace and its <replace>', () => {
    const { json, err } = imported('log4j2.xml');
    expect(lineOf([mask(json())], 'token=abc 1234')).to.equal('INFO token=*** ####');
    expect(json().replace).to.have.length(2);
    expect(err).to.contain('<JsonTemplateLayout>');
  });

  it('reads a logback-desensitize.yml', () => {
    const { text } = createMasker(imported('logback-desensitize.yml').json());
    expect(
      text(
        'mobile=13812345678 phone=010-12345678 phone=98765 PHONE=1 password=a email=123456789@example.com idcard=1',
      ),
    ).to.equal(
      'mobile=138****5678 phone=010-****5678 phone=***65 PHONE=1 password=****** email=123****89@example.com idcard=*',
    );
  });

  it('says so when desensitizing was not open', () => {
    const { json, err } = imported('a.yml', 'log-desensitize:\n  pattern:\n    name: 1,1');
    expect(json().enabled).to.equal(false);
    expect(err).to.contain('masks nothing');
  });

  it('gives the same policy however the file was saved', () => {
    const { out } = imported('logback-spring.xml');
    for (const [way, save] of Object.entries(SAVED))
      expect(
        imported('logback-spring.xml', save(read(fixture('imports'), 'logback-spring.xml'))).out,
        way,
      ).to.equal(out);
  });

  const SEAT = "%replace(%m){'seat=[0-9]+','seat=****'}%n";
  const SEAT_4J = '%replace{%m}{seat=[0-9]+}{seat=****}%n';
  const appender = (pattern) => `<appender><encoder><pattern>${pattern}</pattern></encoder></appender>`;
  const log4j = {
    Configuration: {
      Properties: { Property: [{ name: 'p', value: SEAT_4J }] },
      Appenders: { Console: [{ PatternLayout: { pattern: '${p}' } }] },
    },
  };
  const FORMS = {
    'bare.xml': `${appender('%p %m%n')}\n...\n${appender(SEAT)}`,
    'field.xml': `<configuration>${appender(SEAT)}${appender("%replace(%X{user}){'.+','***'} %m%n")}</configuration>`,
    'property.xml': appender(`\${HOSTNAME}${SEAT}`),
    'application.yml': `app: {word: seat}\nversion: @project.version@\n---\nlogging:\n  pattern.console: "\${none:}${SEAT.replaceAll('seat', '${app.word}')}"\n`,
    'application.properties': `# café\nlogging.pattern.console=%clr(%p) \\\n  ${SEAT}\n`,
    'log4j2.properties': `property.p = ${SEAT_4J}\nappender.c.type = Console\nappender.c.layout.type = PatternLayout\nappender.c.layout.pattern = \${p}\n`,
    'log4j2.json': `// comment\n${JSON.stringify(log4j, null, '\t')}`,
    'log4j2.yaml':
      'Configuration:\n  Appenders:\n    Console:\n      PatternLayout:\n        pattern: "%m%n"\n        replace: {regex: "seat=[0-9]+", replacement: "seat=****"}\n',
  };
  for (const [name, content] of Object.entries(FORMS)) {
    it(`carries the rule of ${name} over, and spoils nothing else`, () => {
      for (const save of [SAVED['UTF-8'], SAVED.CRLF, SAVED['UTF-16LE']])
        expect(createMasker(imported(name, save(content)).json()).text('ok seat=12 pin=1')).to.equal(
          'ok seat=**** pin=1',
        );
    });
  }

  it('extends the defaults when no rule hides anything, and says so', () => {
    const { json, err } = logback(appender("%replace(%m){'[\\r\\n]',''}%n"));
    expect([json().extends, err.includes('no mask rule')]).to.deep.equal([['defaults'], true]);
  });

  it("drops a layout with a plugin's word, which would lose the message", () => {
    const { json, err } = imported('log4j2.xml', '<Console><PatternLayout pattern="%p %lm%n"/></Console>');
    expect([json().layout, err.includes('%lm')]).to.deep.equal([undefined, true]);
  });

  it('keeps out of "replace" a rule that only joins the lines of another layout', () => {
    const { json } = logback(appender(SEAT) + appender("%replace(%m){'[\\r\\n]',''}%n"));
    expect(createMasker(json()).text('seat=1\nnext')).to.equal('seat=****\nnext');
  });

  it('reads settings that are not UTF-8 as Latin-1, and says so', () => {
    const line = `logging.pattern.console=${SEAT.replaceAll('seat', 'siège')}`;
    const { json, err } = imported('application.properties', Buffer.from(line, 'latin1'));
    expect(createMasker(json()).text('siège=12')).to.equal('siège=****');
    expect(err).to.contain('read as Latin-1');
  });

  it('writes a new file with -o, and overwrites none', () => {
    const { cwd } = cli(['import', 'a.xml', '-o', 'masking.json'], { 'a.xml': appender(SEAT) });
    expect(JSON.parse(read(cwd, 'masking.json')).replace).to.have.length(1);
    expect(cli(['import', 'a.xml', '-o', 'masking.json'], cwd).status).to.equal(2);
  });

  it('refuses other files, with the place', () => {
    const failures = [
      imported('a.xml', '<configuration>\n<a></b>'),
      imported('a.xml', '<beans/>'),
      imported('a.yml', 'a: 1'),
      imported('a.xml', ''),
    ];
    expect(failures.map(({ status, out }) => [status, out])).to.deep.equal(Array(4).fill([2, '']));
    expect(failures[0].err).to.contain('a.xml:2');
  });
});
