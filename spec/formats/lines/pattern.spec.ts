import { expect } from 'chai';
import { mask, patternLayout } from 'winston-mask';
import { capture, lineOf } from '../../support/logging';

const PASSWORD = 'correct7horse7battery';

describe('a layout that cuts its text', () => {
  for (const [layout, call, line, dialect] of [
    ['%.20m', [`password=${PASSWORD}`], 'password=****'],
    ['%.-20m', ['card 4111111111111111 ok'], 'card ***************'],
    ['%.10X{user}', ['hi', { user: { password: PASSWORD } }], 'd":"****"}'],
    ['%.12(%p %X)', ['hi', { token: PASSWORD }], 'O token=****'],
    ['%.-26ex', ['hi', new Error('for ann@example.com!')], 'Error: for ***************'],
    ['%maxLen{%m}{20}', ['mail to ann@example.com'], 'mail to ************', 'log4j2'],
    ['%.-1p %.5m', ['nothing here'], 'I  here'],
  ]) {
    it(`masks ${layout} first`, () => {
      expect(lineOf([mask({ layout, dialect })], ...call)).to.equal(line);
    });
  }

  it('masks a value once', () => {
    const fields = [{ name: 'id', mask: (value) => `<${value.length}>` }];
    for (const layout of ['%.40m', '%.40mask(%m)'])
      expect(lineOf([mask({ fields, layout })], 'id=abcdef'), layout).to.equal('id=<6>');
  });

  it('masks nothing in patternLayout() outside %mask', () => {
    const layout = patternLayout({ pattern: '%.7m %mask(%m)' });
    expect(lineOf([layout], 'to ann@example.com')).to.equal('ple.com to ***************');
  });
});

describe("%mask in the policy's layout", () => {
  it('hides in the fields what only its part shows, and tells of it once', async () => {
    const events = [];
    const policy = { patterns: ['user=(\\w+)'], onMask: (event) => events.push(event) };
    const { logger, lines, entries } = capture([mask({ ...policy, layout: '%mask(user=%X{who})' })]);
    logger.info('hi', { who: 'annsmith' });
    await Promise.resolve();
    expect([lines[0], entries[0].who, events.length]).to.eql(['user=********', '********', 1]);
  });
});
