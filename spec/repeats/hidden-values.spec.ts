// One value that turns up in several places of a call.
import { expect } from 'chai';
import winston from 'winston';
import { mask, replace } from 'winston-mask';
import { capture, lineOf } from '../support/logging';

const { json, prettyPrint, printf, simple, splat } = winston.format;
const SECRET = 'Plum7Kettle9x';

describe('a hidden field of an instance', () => {
  class Login {
    #user = 'ann';
    password = SECRET;
    toString() {
      return `${this.#user}/${this.password}`;
    }
    toJSON() {
      return { proof: this.password };
    }
  }

  it('does not come out of its methods', () => {
    const layout = printf(({ login }) => `${login}`);
    expect(lineOf([mask({ layout })], 'hi', { login: new Login() })).to.equal('ann/****');
    expect(lineOf([splat(), mask.json()], 'as %s', new Login())).to.contain('"as ann/****"');
    expect(lineOf([mask.json()], 'hi', { login: new Login() })).to.contain('{"proof":"****"}');
  });
});

describe('after a finalizer', () => {
  it('a distinctive value is hidden wherever it stands, in the line and the fields', () => {
    for (const finalizer of [json(), simple()]) {
      const { logger, lines, entries } = capture([finalizer, mask()]);
      logger.info(`bad ${SECRET}`, { password: SECRET });
      expect(lines[0]).to.contain('bad ****').and.not.contain(SECRET);
      expect(entries[0].message).to.equal('bad ****');
    }
  });

  it('a replace rule rewrites a value once', () => {
    for (const finalizer of [json(), simple(), prettyPrint()]) {
      const line = lineOf([finalizer, replace({ regex: '(\\d+)', replacement: '<$1>' })], 'order 12345');
      expect(line).to.contain('order <12345>');
    }
  });

  it('a replace rule that matches only the field still changes the line', () => {
    const format = replace({ regex: '^order (\\d+)', replacement: 'order #' });
    expect(lineOf([simple(), format], 'order 12345')).to.equal('info: order #');
  });
});
