import { expect } from 'chai';
import { describeFixtures } from 'winston-mask/testing';
import { cli } from '../support/cli';
import { folderWith } from '../support/files';

const pair = (log, twin, type = 'log') => ({
  [`fixtures/a.${type}`]: log,
  [`fixtures/a.masked.${type}`]: twin,
});
const seat = { 'masking.json': { patterns: ['seat=(\\d+)'] }, ...pair('seat=12', 'seat=**') };
const unproven = (files) =>
  cli(['test', '--strict', '--json'], files)
    .json()
    .unproven.map(({ name }) => name);

describe('winston-mask test --strict', () => {
  it('fails for a rule that no fixture exercises, and shows its regex', () => {
    const { cwd, status, out } = cli(['test', '--strict'], {
      ...seat,
      'masking.json': { patterns: ['seat=(\\d+)', 'row=(\\d+)'] },
    });
    expect(out).to.contain('patterns[1]: row=(\\d+)').and.not.contain('patterns[0]');
    expect([status, cli(['test'], cwd).status, cli(['test', '--strict'], seat).status]).to.deep.equal([
      1, 0, 0,
    ]);
    expect(cli(['test', '--strict', 'fixtures/a.log'], cwd).out).to.contain('This fixture does not exercise');
  });

  it('fails while masking is off', () => {
    const files = { 'masking.json': { enabled: false }, ...pair('hi', 'hi') };
    expect([cli(['test'], files).status, cli(['test', '--strict'], files).status]).to.deep.equal([0, 1]);
  });

  it('counts a find that another rule hides, and not one that stays visible', () => {
    const patterns = ['password=(\\w+)', 'a=(\\d) b=\\d', 'b=(\\d)'];
    const files = {
      'masking.json': { extends: ['defaults'], patterns },
      ...pair('password=hunter2 a=1 b=2', ''),
    };
    expect(unproven(files)).to.deep.equal(['patterns[2]']);
    expect(cli(['test', '--json'], files).json().unexercised).to.deep.equal(['patterns[0]', 'patterns[2]']);
  });

  it('covers sections and extended files, and leaves out packages and exemptions', () => {
    const files = {
      'masking.json': {
        extends: ['./base.json', './node_modules/shared/masking.json'],
        fields: [{ name: 'city', mask: 'none' }],
        env: { production: { fields: ['seat', 'deck'] } },
        levels: { debug: { paths: ['a.b'] } },
      },
      'base.json': { fields: ['row', 'city'] },
      'node_modules/shared/masking.json': { fields: ['gate'] },
      ...pair('seat=12', 'seat=12'),
    };
    expect(unproven(files)).to.have.members(['field row', 'field deck', 'path a.b']);
  });

  it('counts the rules that mask a table', () => {
    const policy = { fields: ['seat', 'row'], patterns: [',(X\\d+),'] };
    const files = { 'masking.json': policy, ...pair('seat,code,n\n12,X44,1', '', 'csv') };
    expect(unproven(files)).to.deep.equal(['field row']);
  });

  it('fails for half of a pair, which is otherwise a warning', () => {
    const files = { ...seat, 'fixtures/b.masked.txt': '', 'fixtures/C.LOG': '', 'fixtures/README.md': '' };
    const { cwd, status, err } = cli(['test'], files);
    expect(err).to.contain('b.masked.txt').and.contain('C.LOG').and.not.contain('README');
    expect([status, cli(['test', '--strict'], cwd).status]).to.deep.equal([0, 1]);
  });

  it('is an option of describeFixtures, whose test needs no other to run first', () => {
    const tests = new Map();
    const cwd = folderWith({ ...seat, 'fixtures/b.masked.txt': '' });
    describeFixtures(
      `${cwd}/fixtures`,
      { patterns: ['seat=(\\d+)'], fields: ['row'] },
      { strict: true, describe: (_title, body) => body(), it: (title, body) => tests.set(title, body) },
    );
    expect(tests.get('exercises every rule')).to.throw(/exercises: field row$/);
    expect([...tests.values()][0]).to.throw('b.masked.txt looks like half');
  });
});

describe('the diff of a fixture', () => {
  it('marks where each line first differs, and names the rule there', () => {
    const policy = { fields: ['pin'], patterns: ['seat=(\\d+)'] };
    const log = pair('pin=1 seat=123\nseat=1 row=2', 'pin=**** seat=**\nseat=* row=*');
    expect(cli(['test'], { 'masking.json': policy, ...log }).out)
      .to.contain(
        `+pin=**** seat=***\n${' '.repeat(19)}^ column 17; expected 2 stars, got 3; masked by patterns[0]: seat=(\\d+)`,
      )
      .and.contain('^ column 12; no rule masks this');
  });
});
