import { expect } from 'chai';
import { cli } from '../support/cli';

const { raw } = String;
const SPELLING = ['slashes', 'doubledBackslash', 'finalLineBreak'];

describe('winston-mask check, on the text of a policy', () => {
  const check = (files) => cli(['check', '--json'], files);
  const named = (list) => list.map(({ rule, code }) => `${rule} ${code}`);

  /** The regexes that get a finding for their spelling, and those that get a note. */
  function judged(regexes) {
    const replace = regexes.map((regex) => ({ regex, replacement: '' }));
    const { findings, notes } = check({ 'masking.json': { replace } }).json();
    const of = (list) =>
      list.filter(({ code }) => SPELLING.includes(code)).map(({ rule }) => regexes[/\d+/.exec(rule)[0]]);
    return { dead: of(findings), doubtful: of(notes) };
  }

  it('finds regexes that are surely dead', () => {
    const dead = [
      raw`/token=(\w+)/gi`,
      raw`/seat=(\w+)/i`,
      raw`/password=(\S+)/`,
      raw`/\d{16}/g`,
      raw`/^(\d+)$/`,
      raw`/Bearer (\S+)/`,
      raw`/\/users\/([^/]+)/g`,
      raw`token=(\\w+)`,
      raw`token=\s*(\\w+)`,
      raw`(\\d{3})-\\d{4}`,
      raw`Bearer\\s(.+)`,
      raw`key=([^\\s&]+)`,
      raw`key=([\\w.-]+)`,
      raw`\\bCUST-([0-9]+)\\b`,
      raw`name=(\\p{L}+)`,
    ];
    expect(judged(dead).dead).to.deep.equal(dead);
  });

  it('says nothing of paths, accounts and escaped text', () => {
    const sound = [
      raw`/users/(\d+)/`,
      raw`/api/(\w+)/i`,
      raw`/reset/([^/]+)/g`,
      raw`[/]token=(\w+)/`,
      raw`C:\\Users\\(\w+)`,
      raw`C:\\data\\s\\(.+)`,
      raw`C:\\Users\\(.+)\\.ssh`,
      raw`\\windows\\system32\\(.+)`,
      raw`\\\\server\\d\$\\(.+)`,
      raw`DOMAIN\\(\w+)`,
      raw`DOMAIN\\\w+`,
      raw`CORP\\s([0-9]+)`,
      raw`\\"pin\\":\\"(.*?)\\"`,
      raw`"((?:\\.|[^"\\])*)"`,
      raw`\Q\\w+\E(.)`,
      'key:\n(.+)\n',
    ];
    expect(judged(sound)).to.deep.equal({ dead: [], doubtful: [] });
  });

  it('only notes a spelling that may be meant', () => {
    const doubtful = [
      raw`/year=(\d+)/`,
      raw`/(\d+)/`,
      raw`/(\w+)/img`,
      raw`/(\w+)/i`,
      raw`(.+)@example\\.com`,
    ];
    expect(judged(doubtful)).to.deep.equal({ dead: [], doubtful });
  });

  it('suggests a regex that works', () => {
    const { findings } = check({
      'masking.json': { patterns: [raw`/a=(\w+)/gi`, raw`b\\.c=(\\w+)`] },
    }).json();
    const patterns = findings.map(({ suggestion }) => suggestion);
    expect(cli(['scrub'], { 'masking.json': { patterns } }, { input: 'A=xy b.c=xy' }).out).to.equal(
      'A=** b.c=**',
    );
  });

  it("finds a YAML block's last line break, unless it is stripped or means nothing", () => {
    const blocks = ['|\n    a=(\\w+)', '>\n    b=(\\w+)', '|-\n    c=(\\w+)', '|\n    (?x) d= (\\w+)'];
    const { status, json } = check({
      'masking.yml': `patterns:\n${blocks.map((one) => `  - ${one}\n`).join('')}`,
    });
    expect([status, ...named(json().findings)]).to.deep.equal([
      1,
      'patterns[0] finalLineBreak',
      'patterns[1] finalLineBreak',
    ]);
  });

  it('looks wherever a regex is written', () => {
    const regex = '/a=(.+)/g';
    const { findings } = check({
      'masking.json': {
        fields: [{ regex: '/pin/' }, '/pin/i', { name: 'a', mask: [{ if: regex, regex }] }],
        detect: [{ regex }],
        layout: `%replace(%m){'${regex}', ''}`,
        levels: { debug: { dialect: 'log4j2', layout: `%highlight{%replace{%m}{${regex}}{x}}` } },
        env: { production: { extends: 'base.json', levels: { warn: { patterns: [{ regex }] } } } },
      },
      'base.json': { patterns: [regex] },
    }).json();
    expect(findings.map(({ rule }) => rule)).to.have.members([
      'fields[0].regex',
      'fields[1]',
      'fields[2].mask[0].if',
      'fields[2].mask[0].regex',
      'detect[0].regex',
      'layout',
      'levels.debug.layout',
      'base.json patterns[0]',
      'env.production.levels.warn.patterns[0].regex',
    ]);
  });

  const NOTES = [
    [{ extends: 'defaults', fields: ['user.name', 'seat'] }, ['fields[0] pathAsField']],
    [{ extends: 'defaults', fields: ['user.name'], paths: ['user.name'] }, []],
    [{ fields: ['seat'] }, ['the policy noDefaults']],
    [{ env: { production: { fields: ['seat'] } }, levels: { debug: { fields: ['row'] } } }, []],
    [{ env: { production: { extends: 'elsewhere.json' } } }, ['env.production notChecked']],
  ];
  for (const [policy, notes] of NOTES) {
    it(`passes ${JSON.stringify(policy)}, with ${notes.length} notes`, () => {
      const { status, json } = check({ 'masking.json': policy });
      expect([status, named(json().notes)]).to.deep.equal([0, notes]);
    });
  }

  it('keeps what the policy extends in the cure for missing defaults', () =>
    expect(cli(['check'], { 'masking.json': { extends: 'personal' } }).out).to.contain(
      '"extends": ["defaults", "personal"]',
    ));

  it('notes a folder with no policy', () => {
    const { status, out } = cli(['check']);
    expect([status, out.includes('there is no masking.json')]).to.deep.equal([0, true]);
  });
});
