import { expect } from 'chai';
import winston from 'winston';
import { ConfigError, mask } from 'winston-mask';

const { json } = winston.format;

describe('a layout that is a format not yet called', () => {
  it('is refused with the fix', () => {
    expect(() => mask({ layout: json })).to.throw(ConfigError, 'call the format');
  });
});
