import { expect } from 'chai';
import { type Policy, mask } from 'winston-mask';
import { capture, lineOf } from '../support/logging';

const replace = { regex: 'id:(\\d+)', replacement: '<id:$1>' };
const wrap = (body: string): string => `%replace(${body}){'${replace.regex}', '${replace.replacement}'}`;
const line = (layout: string, message: string, fields = {}, policy: Policy = {}): string =>
  lineOf([mask({ layout, replace, ...policy })], message, fields);

describe('a replace rule that the layout holds as a %replace', () => {
  it("runs once, and leaves the layout's own text", () => {
    expect(line(`id:1 %X{a:-id:2} ${wrap('%m')}%n`, 'id:7')).to.equal('id:1 id:2 <id:7>');
    expect(line(`id:1 ${wrap('%m')}`, 'id:7', {}, { scope: 'line' })).to.equal('id:1 <id:7>');
  });

  it('runs once on the values that the %replace does not wrap', () => {
    const fields = { logger: 'id:1', thread: 'id:2', a: 'id:3', stack: 'Error: id:4' };
    expect(line(`%c %t %X ${wrap('%m')}%n`, 'id:7', fields)).to.equal(
      '<id:1> <id:2> a=<id:3> <id:7>\nError: <id:4>',
    );
  });

  it('runs once in a word that cuts, and beside other secrets', () => {
    for (const layout of [
      `%.50(${wrap('%m')})`,
      wrap('%.50m'),
      `%mask(${wrap('%m')})`,
      `%.50m${wrap('%X{b}')}`,
    ])
      expect(line(layout, 'id:7'), layout).to.equal('<id:7>');
    expect(line(wrap('%X'), 'hi', { a: { pin: 1, b: 'id:7' } }, { fields: ['pin'] })).to.equal(
      'a={"b":"<id:7>","pin":"****"}',
    );
  });

  it('lets other rules see a stack before it does', () => {
    const fields = { token: 'plum-id:1234-kettle', stack: 'Error: plum-id:1234-kettle' };
    expect(line(`${wrap('%m')} `, 'hi', fields, { fields: ['token'] })).to.equal('hi Error: ****');
  });

  it('runs once beside a pattern', () => {
    expect(line(wrap('%m'), 'id:7 pin:12', {}, { patterns: ['pin:(\\d+)'] })).to.equal('<id:7> pin:**');
  });

  it('still masks the fields', () => {
    const { logger, entries } = capture([mask({ layout: wrap('%m'), replace })]);
    logger.info('id:7', { a: 'id:8' });
    expect(entries[0]).to.include({ message: '<id:7>', a: '<id:8>' });
  });

  it('leaves any other rule to the whole line', () => {
    const rules = [replace, { regex: 'row', replacement: 'r' }];
    expect(line(`row ${wrap('%m')}`, 'id:7 row', {}, { replace: rules })).to.equal('r <id:7> r');
  });
});
