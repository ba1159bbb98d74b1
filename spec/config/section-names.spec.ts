import { expect } from 'chai';
import { ConfigError, mask } from 'winston-mask';
import { capture } from '../support/logging';

for (const name of ['constructor', '__proto__', 'prototype'])
  describe(`a section named ${name}`, () => {
    const wrong = { [name]: { paths: 0 } };
    for (const [place, policy] of Object.entries({
      [`levels.${name}.paths`]: { levels: wrong },
      [`env.${name}.paths`]: { env: wrong },
      [`env.test.levels.${name}.paths`]: { env: { test: { levels: wrong } } },
      [`env.${name}.levels.${name}.paths`]: { env: { [name]: { levels: wrong } } },
      [`levels.${name}`]: { levels: { [name]: null } },
      [`converters.${name}`]: { converters: { [name]: 0 } },
    }))
      it(`is checked at ${place}`, () => expect(() => mask.json(policy)).to.throw(ConfigError, place));

    it('applies if it is right', () => {
      const policy = { fields: ['a'], env: { [name]: { fields: ['b'] } } };
      const { NODE_ENV } = process.env;
      process.env.NODE_ENV = name;
      const { logger, lines } = capture([mask.json(policy)]);
      if (NODE_ENV === undefined) delete process.env.NODE_ENV;
      else process.env.NODE_ENV = NODE_ENV;
      logger.info('m', { a: 1, b: 2, c: 3 });
      expect(JSON.parse(lines[0])).to.include({ a: '****', b: '****', c: 3 });
    });
  });
