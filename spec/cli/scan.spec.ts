import { expect } from 'chai';
import { cli } from '../support/cli';
import { SAVED } from '../support/files';
import { keyOf, pem } from '../support/samples';

const env = { KEY: keyOf(1) };
const scan = (policy, log, ...args) =>
  cli(['scan', 'app.log', ...args], { 'masking.json': policy, 'app.log': log }, { env });
const kinds = (policy, log) =>
  scan(policy, log, '--json')
    .json()
    .findings.map(({ line, kind }) => `${line} ${kind}`);

describe('winston-mask scan', () => {
  const log = `started\n\nmail bob@example.com pin=1234\n{"db_password":"hunter2"}\n${pem}\n`;

  it('lists what is left by place and kind, never by value', () => {
    const { status, out } = scan({ fields: ['pin'] }, log);
    expect(status).to.equal(1);
    expect(out)
      .to.contain('app.log:3:6: email is visible; add "detect": ["email"]')
      .and.contain('add "fields": ["*password"]');
    expect(out + scan({ fields: ['pin'] }, log, '--json').out).to.not.match(/bob|hunter2|MII/);
  });

  it("takes the policy's label for no secret", () => {
    const policy = { fields: ['pin'], mask: { text: '[GONE NOW]' } };
    expect(kinds(policy, 'password=[GONE NOW]\npassword=ONE\n')).to.deep.equal(['2 password']);
  });

  it('counts the same lines however the log was saved', () => {
    for (const [way, save] of Object.entries(SAVED))
      expect(kinds({ fields: ['pin'] }, save(log)), way).to.deep.equal([
        '3 email',
        '4 password',
        '6 privateKey',
      ]);
  });

  it('is satisfied by the rules that it proposes', () => {
    const policy = { fields: ['pin'], detect: [] };
    for (const { fix } of scan(policy, log, '--json').json().findings)
      for (const key in fix) policy[key].push(...fix[key]);
    expect(scan(policy, log).status).to.equal(0);
  });

  it("takes no mask's output for a leak", () => {
    const masks = [
      'stars',
      { char: '#' },
      { text: '[gone]' },
      { keepEnd: 2 },
      'typed',
      'null',
      'email',
      { hash: { keyEnv: 'KEY' } },
      { token: { keyEnv: 'KEY' } },
    ];
    const lines = 'password=bob@example.com x\n{"password":"bob@example.com","pin":1234}\n';
    for (const mask of masks)
      expect(
        kinds({ fields: [{ name: ['password', 'pin'], mask }] }, lines),
        JSON.stringify(mask),
      ).to.deep.equal([]);
    expect(
      kinds({ patterns: ['Bearer (\\S+)'] }, 'Authorization: Bearer abc123def\ntoken=[REDACTED]'),
    ).to.deep.equal([]);
  });

  it('finds what a rule hid only in part, or copied', () => {
    expect(kinds({ patterns: ['password=([a-z]+)'] }, 'password=hunter2024')).to.deep.equal(['1 password']);
    expect(
      kinds({ replace: { regex: '(\\S+) id=\\d+', replacement: '$1 id=*' } }, 'bob@example.com id=1'),
    ).to.deep.equal(['1 email']);
  });

  it('respects what the policy exempts', () => {
    const policy = {
      extends: 'defaults',
      allow: ['help@example.com'],
      fields: [{ name: 'pageToken', mask: 'none' }],
    };
    expect(kinds(policy, 'help@example.com pageToken=abc')).to.deep.equal([]);
  });

  it('reports a pattern that shadows another', () => {
    const patterns = ['user=(\\w+)', '([\\w.]+@[\\w.]+)'];
    expect(scan({ patterns }, 'user=bob@example.com').out).to.contain(
      'patterns[0] shadows patterns[1]; add "overlap": "all"',
    );
    expect(scan({ patterns, overlap: 'all' }, 'user=bob@example.com').status).to.equal(0);
  });
});
