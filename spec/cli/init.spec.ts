import { expect } from 'chai';
import { cli } from '../support/cli';
import { read } from '../support/files';

describe('winston-mask init', () => {
  it('writes a policy and a pair that pass test, check and scan', () => {
    const { cwd, out } = cli(['init']);
    expect(out).to.contain("mask('masking.json')");
    expect(JSON.parse(read(cwd, 'masking.json')).$schema).to.equal('./node_modules/winston-mask/schema.json');
    expect(read(cwd, 'fixtures/example.masked.log')).to.contain('CUST-******');
    for (const args of [['test'], ['check'], ['scan', 'fixtures/example.log']])
      expect(cli(args, cwd).status).to.equal(0);
  });

  it('overwrites nothing', () => {
    const { cwd, json } = cli(['init', '--json'], { 'masking.json': '{}', 'fixtures/example.log': 'mine' });
    expect(json().written).to.deep.equal([]);
    expect([read(cwd, 'masking.json'), read(cwd, 'fixtures/example.log')]).to.deep.equal(['{}', 'mine']);
  });
});
