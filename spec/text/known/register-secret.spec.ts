import { inspect } from 'node:util';
import { expect } from 'chai';
import { ConfigError, mask, registerSecret } from 'winston-mask';
import { capture } from '../../support/logging';

describe('registerSecret', () => {
  for (const policy of [undefined, { paths: ['a'] }, { patterns: ['x(y)'], scope: 'line' }]) {
    it(`reaches a logger that has been logging the value, until it is undone: ${inspect(policy)}`, () => {
      const { logger, lines } = capture([mask.json(policy)]);
      const log = () => logger.info('m', { note: 'Egret6Marsh', Egret6Marsh: 1 }) && lines.at(-1);
      for (let i = 0; i < 600; i++) log();
      const [undo, again] = [registerSecret('Egret6Marsh'), registerSecret('Egret6Marsh')];
      undo();
      undo();
      expect(log()).to.not.include('Egret');
      again();
      expect(JSON.parse(log())).to.include({ note: 'Egret6Marsh', Egret6Marsh: 1 });
    });
  }

  it('refuses what is no secret', () =>
    expect(() => registerSecret(undefined)).to.throw(ConfigError, 'undefined'));
});
