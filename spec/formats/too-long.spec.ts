import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import winston from 'winston';
import { mask } from 'winston-mask';
import { root } from '../support/files';
import { capture, lineOf } from '../support/logging';

const WITHHELD = '[withheld: too long (limits.lineLength)]';

describe('an entry past limits.lineLength, after json()', () => {
  it('loses its long members and keeps the others, masked', () => {
    const { logger, lines, entries } = capture([
      winston.format.json(),
      mask({ limits: { lineLength: 400 }, onError() {} }),
    ]);
    logger.info('saved', { rows: Array(200).fill({ id: 1 }), password: 'x' });
    const expected = { level: 'info', message: 'saved', password: '****', rows: WITHHELD };
    expect(JSON.parse(lines[0])).to.deep.equal(expected);
    expect(entries[0]).to.include(expected);
  });

  it('is whole at the limit, and not at one character more', () => {
    const message = 'saved'.padEnd(300, '.');
    const { length } = JSON.stringify({ level: 'info', message });
    const messages = [length, length - 1].map((lineLength) => {
      const formats = [winston.format.json(), mask({ limits: { lineLength }, onError() {} })];
      return JSON.parse(lineOf(formats, message)).message;
    });
    expect(messages).to.deep.equal([message, WITHHELD]);
  });

  it('needs no more of the heap than winston does', () => {
    const program = `
      const { Transport, createLogger, format } = require('winston');
      const log = (info) => console.log(info[Symbol.for('message')]);
      const mask = require('winston-mask').mask({ onError() {} });
      createLogger({ format: format.combine(format.json(), mask), transports: [new Transport({ log })] })
        .info('saved', { rows: Array.from({ length: 500000 }, (_, id) => ({ id, to: id + '@example.com', token: 'x' })) });`;
    const output = execFileSync(process.execPath, ['--max-old-space-size=400', '-e', program], { cwd: root });
    expect(JSON.parse(String(output))).to.deep.equal({ level: 'info', message: 'saved', rows: WITHHELD });
  });
});
