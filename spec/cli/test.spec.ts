import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { cli } from '../support/cli';
import { SAVED, read } from '../support/files';

describe('winston-mask test', () => {
  const policy = { patterns: ['pin=(\\d+)', { name: 'unused', regex: 'tan=(\\d+)' }] };

  it('shows a diff, and the rules that no fixture exercises', () => {
    const { status, out } = cli(['test', 'f'], {
      'masking.json': policy,
      'f/a.log': 'pin: 12',
      'f/a.masked.log': 'pin: **',
    });
    expect(status).to.equal(1);
    expect(out)
      .to.contain('-pin: **')
      .and.contain('+pin: 12')
      .and.contain('No fixture exercises: patterns[0], unused');
  });

  it('fails a log with no twin, until --update writes it', () => {
    const { cwd, status } = cli(['test'], { 'masking.json': policy, 'fixtures/deep/a.log': 'pin=12\n' });
    expect([status, cli(['test', '--update'], cwd).status]).to.deep.equal([1, 0]);
    expect(read(cwd, 'fixtures/deep/a.masked.log')).to.equal('pin=**\n');
    expect(cli(['test', '--json'], cwd).json()).to.deep.include({
      passed: 1,
      failed: 0,
      unexercised: ['unused'],
    });
    writeFileSync(join(cwd, 'fixtures/orphan.masked.log'), '');
    expect(cli(['test', '--update'], cwd).status).to.equal(1);
  });

  it('fails a folder with no pair', () => {
    expect([
      cli(['test'], { 'fixtures/notes.txt': '' }).status,
      cli(['test', 'missing']).status,
    ]).to.deep.equal([1, 2]);
  });

  it('reads policies and fixtures however they were saved', () => {
    for (const [way, save] of Object.entries(SAVED)) {
      const files = {
        'masking.json': save('// règles\n{ "patterns": ["clé=(.+)"], }\n'),
        'fixtures/a.log': save('clé=été\nok\n'),
        'fixtures/a.masked.log': 'clé=***\nok\n',
      };
      expect(cli(['test'], files).status, way).to.equal(0);
    }
  });
});
