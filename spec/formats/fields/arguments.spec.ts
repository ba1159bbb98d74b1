import { expect } from 'chai';
import { SPLAT } from 'triple-beam';
import { format } from 'winston';
import { mask } from 'winston-mask';
import { capture, lineOf } from '../../support/logging';

const { json, splat } = format;
const SECRET = 'Plum7Kettle9x';

describe('an argument', () => {
  it('is hidden whole after a name, whatever it holds', () => {
    for (const value of ['correct horse battery', 'ab,k=cd9xyz'])
      for (const formats of [
        [splat(), mask.json()],
        [mask(), splat(), json()],
        [splat(), json(), mask()],
      ])
        expect(lineOf(formats, 'password=%s for %s', value, 'ann lee')).to.equal(
          '{"level":"info","message":"password=**** for ann lee"}',
        );
  });

  it('is hidden after its label, as console.log takes them', () => {
    const { logger, entries } = capture([mask()]);
    logger.info('password:', SECRET);
    logger.info('user', 'ann', 'token', SECRET, 7);
    expect(entries.map((entry) => entry[SPLAT])).to.deep.equal([['****'], ['ann', 'token', '****', 7]]);
  });

  it('is hidden after its label when splat() has spelt it out', () => {
    expect(lineOf([splat(), mask.json()], 'password:', SECRET)).to.equal(
      '{"0":"*","1":"*","2":"*","3":"*","level":"info","message":"password:"}',
    );
  });
});

describe('an argument that its message names', () => {
  it('is hidden after the message was coloured', () => {
    const colour = format((info) => Object.assign(info, { message: `\x1b[32m${info.message}\x1b[39m` }));
    const { logger, entries } = capture([colour(), mask()]);
    logger.info('password:', 'hunter2');
    expect(entries[0][SPLAT]).to.eql(['****']);
  });

  for (const key of ['metadata', 'extra']) {
    it(`is hidden when splat() has spelt it out and metadata() has moved it to ${key}`, () => {
      const line = lineOf([format.splat(), format.metadata({ key }), mask.json()], 'password:', 'hunter2');
      expect(Object.values(JSON.parse(line)[key]).join('')).to.equal('****');
    });
  }

  it('is hidden among several if splat() is in the layout', () => {
    const layout = format.combine(format.splat(), format.json());
    const { level, message, ...spelt } = JSON.parse(lineOf([mask({ layout })], 'login', 'pwd:', 'hunter2'));
    expect([level, message, Object.values(spelt).join('')]).to.eql(['info', 'login', '****']);
  });
});
