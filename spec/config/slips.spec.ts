import { join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { expect } from 'chai';
import { createLogger, format } from 'winston';
import { ConfigError, createMasker, loadConfig, mask, patternLayout, replace } from 'winston-mask';
import { folderWith } from '../support/files';
import { lineOf } from '../support/logging';

describe('a slip in a call', () => {
  const policy = { fields: ['seat'] };
  const file = join(folderWith({ "ann's.json": policy }), "ann's.json");

  const SLIPS = [
    [() => mask(format.simple()), 'layout: format.simple()'],
    [() => mask(format.printf(String)), 'a winston format'],
    [() => mask(format.simple), 'uncalled'],
    [() => mask(format.printf), 'layout:'],
    [() => mask.json({ space: 2 }), 'mask({ layout: format.json({ space: 2 }) })'],
    [() => mask(createLogger()), 'a logger'],
    [() => mask(createLogger(), policy), 'a logger'],
    [() => mask(mask()), 'a mask() format'],
    [() => mask(createMasker()), 'a masker'],
    [() => mask(Promise.resolve(policy)), 'await'],
    [() => mask({ __esModule: true, default: policy }), 'default export'],
    [() => mask(/a/), '"patterns"'],
    [() => mask(['seat']), '"fields"'],
    [() => mask(['secrets', 'pci']), '"extends"'],
    [() => mask(policy, { fields: ['row'] }), 'join the lists'],
    [() => mask.json(policy, null, { space: 2 }), 'layout:'],
    [() => mask.json(policy, { scope: 'line' }), 'mask.json({ ...policy, ...options })'],
    [() => createMasker('a.json', 'b.json'), "createMasker({ extends: ['a.json', 'b.json'] })"],
    [() => loadConfig(file, { scope: 'line' }), 'ignored'],
    [() => loadConfig(policy), 'path or URL'],
    [() => patternLayout({ pattern: '%m' }, policy), '{ ...options, policy }'],
    [() => replace(/a/), 'needs a text'],
    [() => replace(/a/, () => 'b'), 'needs a text'],
    [() => replace({ regex: 'a', replacement: '' }, { regex: 'b', replacement: '' }), 'one list'],
    [() => format.combine(mask, format.json()), 'write mask()'],
    [() => format.combine(mask.json), 'write mask.json()'],
  ];
  for (const [call, cure] of SLIPS)
    it(`gives the cure for ${String(call).replace(/\(0,|import_\w+\./g, '')}`, () =>
      expect(call).to.throw(ConfigError, cure));

  it('shows a call that keeps the policy when it is pasted', () => {
    const options = { scope: 'line' };
    const calls = [policy, file].flatMap((given) => [
      () => mask.json(given, { space: 2 }),
      () => mask(given, format.simple()),
      () => mask(format.simple(), given),
      () => mask(given, options),
    ]);
    for (const call of [...calls, () => mask.json({ ...policy, space: 2 })]) {
      const [snippet] = /mask\(\{.*\}\)/.exec(expect(call).to.throw(ConfigError)._obj.details.fix);
      const pasted = runInThisContext(`(mask, format, policy, options) => ${snippet}`);
      expect(lineOf([pasted(mask, format, policy, options)], 'seat=12'), snippet).to.contain('seat=****');
    }
  });

  it('is not seen in what an iteration passes, nor in an empty argument', () => {
    const byName = { audit: policy };
    const formats = [
      ...[policy, file].map(mask),
      ...[policy].map(mask.json),
      ...Array.from([policy], mask),
      ...[{ regex: '12', replacement: '****' }].map(replace),
      mask(policy, 'audit', byName),
      mask(policy, undefined),
      mask(policy, {}),
    ];
    for (const one of formats) expect(lineOf([one], 'seat=12')).to.contain('seat=****');
    expect([policy].map(createMasker)[0].text('seat=12')).to.equal('seat=****');
    expect([file].map(loadConfig)).to.deep.equal([policy]);
  });
});

describe('replace(regex, text)', () => {
  const replaced = (...given) => lineOf([format.simple(), replace(...given)], 'age=41 age=7');

  it('is one rule, with its template and options', () => {
    expect(replaced(/(?<=age=)\d+/, '?')).to.equal('info: age=? age=?');
    expect(replaced('(age)=\\d++', '$1')).to.equal('info: age age');
    expect(replaced(/=\d+/, '')).to.equal('info: age age');
    expect(replaced(/\d+/, '?', { enabled: false })).to.equal('info: age=41 age=7');
  });
});
