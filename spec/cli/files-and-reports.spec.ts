import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { cli } from '../support/cli';
import { folderWith, read } from '../support/files';

describe('the command', () => {
  const LONG = {
    'masking.json': { limits: { lineLength: 50 } },
    'a.log': `password=Plum7 ${'x'.repeat(99)}\n`,
  };

  it('leaves an archive and binary data whole, and goes on with the other files', () => {
    const cwd = folderWith({ 'logs/a.log': 'password=Plum7\n', 'logs/b.bin': randomBytes(4096) });
    execFileSync('tar', ['czf', 'logs/0.tgz', 'logs/a.log'], { cwd });
    const others = () => ['0.tgz', 'b.bin'].map((name) => readFileSync(join(cwd, 'logs', name)));
    const before = others();
    const { status, err } = cli(['scrub', '--in-place', 'logs'], cwd);
    expect([status, others(), read(cwd, 'logs/a.log')]).to.deep.equal([2, before, 'password=****\n']);
    expect(err).to.contain('tar archive').and.contain('binary data');
    expect(cli(['scan', 'logs'], cwd).status).to.equal(2);
  });

  it('keeps the original of a log that it cannot mask whole', () => {
    const { status, cwd } = cli(['scrub', '--in-place', 'a.log'], LONG);
    expect([status, read(cwd, 'a.log')]).to.deep.equal([2, LONG['a.log']]);
  });

  it('reports a line that it cannot read', () =>
    expect(cli(['scan', '--json', 'a.log'], LONG).json().byRule).to.deep.equal({ unread: 1 }));

  it('finds masking.yml, and does not join two files', () => {
    const files = { 'masking.yml': 'fields: [hobby]', 'a.log': 'x\r\nhobby=chess', 'b.log': 'y' };
    expect(cli(['scrub', 'a.log', 'b.log'], files).out).to.equal('x\r\nhobby=****\r\ny');
  });

  const MANY = { 'masking.json': { fields: ['x'] }, 'my logs/a.log': 'to ann@example.com\n'.repeat(500) };

  it('prints a few findings of a kind, and counts them all', () => {
    const { out } = cli(['scan', 'my logs'], MANY);
    expect(out.split('is visible')).to.have.length(11);
    expect(out).to.contain('490 more').and.contain('500  email').and.contain('500  my logs/a.log');
    expect(cli(['scan', '--all', 'my logs'], MANY).out.split('is visible')).to.have.length(501);
  });

  it('writes SARIF', () => {
    const {
      version,
      runs: [{ tool, results }],
    } = cli(['scan', '--sarif', 'my logs'], MANY).json();
    expect([version, tool.driver.rules[0].id, results.length]).to.deep.equal(['2.1.0', 'email', 500]);
    expect(results[1].locations[0].physicalLocation).to.deep.equal({
      artifactLocation: { uri: 'my%20logs/a.log' },
      region: { startLine: 2, startColumn: 4 },
    });
  });

  it('runs one fixture, has examples, and names file errors in plain words', () => {
    const pair = { 'a.log': 'pin=1', 'a.masked.log': 'pin=****', 'b.log': '' };
    expect(cli(['test', 'a.log'], pair).out).to.contain('1 passed, 0 failed');
    expect(cli(['scrub', '--help']).out).to.contain('Examples:\n  winston-mask scrub');
    expect(cli(['scrub', 'a.log', '-o', 'no/such.log'], pair)).to.include({
      status: 2,
      err: 'winston-mask: no/such.log: there is no such file or folder\n',
    });
  });

  it('does not call a policy with no rule fine', () =>
    expect(cli(['check'], { 'masking.json': { patterns: [] } }).out).to.contain('masks nothing'));
});
