import { expect } from 'chai';
import { format } from 'winston';
import { createMasker, mask } from 'winston-mask';
import { capture } from '../support/logging';
import { warningsOf } from '../support/process';
import { WIRINGS, logged } from '../support/finalizers';

const tick = () => new Promise(setImmediate);
const { simple } = format;

describe('onMask', () => {
  const hearing = (policy) => {
    const heard = [];
    return [
      heard,
      { ...policy, onMask: ({ kind, rule, path }) => heard.push(`${kind}: ${rule} at ${path.join('.')}`) },
    ];
  };

  for (const [name, wire] of Object.entries(WIRINGS)) {
    it(`hears once of each value: ${name}`, async () => {
      const [heard, policy] = hearing({ fields: ['password'], detect: ['email'] });
      logged(wire, policy, 'to ann@example.com', {
        users: [{ password: 'Heron5252' }, { password: 'Heron5252' }],
      });
      await tick();
      expect(heard.map((event) => event.replace('metadata.', ''))).to.have.members([
        'detector: email at message',
        'field: field password at users.0.password',
        'field: field password at users.1.password',
      ]);
    });
  }

  it('hears of what only the line shows', async () => {
    const [heard, policy] = hearing({ patterns: ['info: (\\w+)'] });
    logged(() => [mask(policy), simple()], policy, 'hello');
    await tick();
    expect(heard).to.deep.equal(['pattern: patterns[0] at message']);
  });

  it('gives the path in a line of JSON, without a secret key', () => {
    const [heard, policy] = hearing({ fields: ['password'], detect: ['email'] });
    createMasker(policy).text('{"ann@example.com":[1,{"password":{"a":1}}],"to":"bo@example.com"}');
    expect(heard).to.deep.equal([
      'detector: email at ',
      'field: field password at ***************.1.password',
      'detector: email at to',
    ]);
  });

  it('may throw, and may log secrets to the same logger', async () => {
    const onMask = () => {
      logger.warn('heard', { password: 'again' });
      throw new Error('oops');
    };
    const { logger, lines } = capture([mask.json({ onMask })]);
    await warningsOf(() => logger.info('first', { password: 'hunter2' }));
    expect(lines.map((line) => JSON.parse(line).message + JSON.parse(line).password)).to.deep.equal([
      'first****',
      'heard****',
    ]);
  });
});
