// A limit of the readers either costs no rule, or shows in the exit code.
import { readdirSync } from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { rewriteLines } from '../../lib/cli/logs/lines';
import { LogMasker } from '../../lib/cli/logs/log-masker';
import { createEngines } from '../../lib/masker/engine';
import { cli } from '../support/cli';
import { read } from '../support/files';
import { PEM, runs } from '../support/samples';

const pretty = (data) => `${JSON.stringify(data, null, 2)}\n`;
const cri = (tag, text, stream = 'stdout') => `2026-01-02T10:00:00Z ${stream} ${tag} ${text}\n`;
const SHORT = { extends: ['defaults'], limits: { lineLength: 600 } };

async function scrubbed(log, policy = {}) {
  const masker = new LogMasker(createEngines(policy).base);
  let out = '';
  for await (const chunk of rewriteLines([Buffer.from(log)], masker)) out += chunk;
  return { out, isWhole: masker.isWhole };
}

describe('JSON that is too long to be one entry', () => {
  it('keeps a root path over 5 MB, in place', () => {
    const log = (name) => pretty({ rows: Array(15e4).fill({ name }) });
    const files = { 'a.json': log('Zed'), 'masking.json': { paths: ['/rows/*/name'] } };
    const { status, cwd } = cli(['scrub', '--in-place', 'a.json'], files);
    expect([status, read(cwd, 'a.json') === log('****')]).to.deep.equal([0, true]);
  });

  it('counts the items of a long list from its start', async () => {
    const list = (name) => pretty([...Array(5000).fill({ name: 'x'.repeat(1000) }), { name }]);
    const { out, isWhole } = await scrubbed(list('Zed'), { paths: ['/5000/name'] });
    expect([out === list('****'), isWhole]).to.deep.equal([true, true]);
  });

  it('is masked in pieces as it is whole (fuzz)', () => {
    const rows = fc.array(
      fc.record({ name: fc.constant('Zed'), tags: fc.array(fc.nat(99), { maxLength: 4 }) }),
      {
        minLength: 20,
        maxLength: 60,
      },
    );
    const data = fc.oneof(rows, fc.record({ rows, more: fc.array(rows, { maxLength: 3 }), last: fc.nat() }));
    const paths = ['/rows/*/name', '/rows/17/tags/0', '/more/1/12/name', '/15/name', '/*/tags/1', '/last'];
    return fc.assert(
      fc.asyncProperty(data, fc.integer({ min: 200, max: 900 }), async (value, lineLength) => {
        const whole = await scrubbed(pretty(value), { paths });
        expect(whole.out).to.contain('****');
        expect(await scrubbed(pretty(value), { paths, limits: { lineLength } })).to.deep.equal(whole);
      }),
      runs(60),
    );
  });

  const many = Array(200).fill('Plum7');
  const unreadable = {
    'a named object': pretty({ a: 1, credentials: { list: many } }),
    'a named list': pretty({ a: 1, credentials: many }),
    'a value that is named beside it': pretty({ name: 'DB_PASSWORD', value: many }),
    'a dump': `{\n  credentials: [\n${"    'Plum7',\n".repeat(200)}  ]\n}\n`,
    'an object in a text': `INFO got ${pretty({ credentials: many })}`,
    'a line in many records': cri('P', 'password=') + cri('P', 'Plum7').repeat(200) + cri('F', 'Plum7'),
  };
  for (const [what, log] of Object.entries(unreadable)) {
    it(`withholds ${what} that spans the cut, and goes on`, async () => {
      const { out, isWhole } = await scrubbed(`${log}INFO done\n`, SHORT);
      expect(out).to.contain('[withheld: too long').and.contain('INFO done').and.not.contain('Plum');
      expect(isWhole).to.equal(false);
    });
  }
});

describe('the other limits', () => {
  const noise = cri('F', 'tick', 'stderr').repeat(1500);
  const kept = {
    'an object of many lines in a text': `INFO got ${pretty({ credentials: Array(1500).fill('Plum7') })}`,
    'a split record behind the other stream': cri('P', '{"password":"a') + noise + cri('F', 'Plum7"}'),
    'JSON behind the other stream':
      cri('F', '{') + cri('F', ' "secret": [') + noise + cri('F', ' "Plum7"]') + cri('F', '}'),
  };
  for (const [what, log] of Object.entries(kept)) {
    it(`hide ${what}`, async () => {
      const { out, isWhole } = await scrubbed(log);
      expect([out.includes('Plum7'), isWhole]).to.deep.equal([false, true]);
    });
  }

  const cut = {
    'a quote of many lines': `INFO password="a\n${'b\n'.repeat(1500)}c"\n`,
    'a key among other lines': [PEM.begin, ...Array(20).fill('INFO a tick'), ...PEM.body, PEM.end, ''].join(
      '\n',
    ),
    'a record that comes too late': cri('P', '{"password":"a') + noise + cri('F', 'Plum7"}'),
  };
  for (const [what, log] of Object.entries(cut)) {
    it(`report ${what}`, () => {
      const files = { 'a.log': log, 'masking.json': { ...SHORT, limits: { lineLength: 20_000 } } };
      const { status, err, cwd } = cli(['scrub', 'a.log'], files);
      expect(status).to.equal(1);
      expect(err).to.match(/a\.log:\d+: a value goes on/);
      expect(cli(['scan', '--json', 'a.log'], cwd).json().byRule).to.have.property('unread');
      expect([cli(['scrub', '-i', 'a.log'], cwd).status, read(cwd, 'a.log')]).to.deep.equal([2, log]);
    });
  }
});

describe('a rule that keeps running out of time', () => {
  const log = `id=${'a'.repeat(60)}  ;\n`.repeat(5000);
  const policy = { patterns: [{ name: 'ids', regex: 'id=((\\w+\\s?)+);' }] };
  for (const command of [['scrub', '--in-place'], ['scan']]) {
    it(`stops ${command.join(' ')}, is named, and costs no file`, () => {
      const files = { 'a.log': log, 'b.log': log, 'masking.json': policy };
      const { status, err, cwd } = cli([...command, 'a.log', 'b.log'], files);
      expect(err).to.contain('stopped in a.log: the rule ids ran out of time').and.not.contain('b.log');
      expect([status, read(cwd, 'a.log') === log, readdirSync(cwd)]).to.deep.equal([
        2,
        true,
        Object.keys(files),
      ]);
    });
  }
});

describe('the limits of a table', () => {
  const cut = {
    'a hidden cell of many lines': [`user,secret\nann,"${'Plum7\n'.repeat(2100)}"\n`, 2],
    'a cell of many lines before a hidden one': [
      `user,note,password\nann,"${'a\n'.repeat(2100)}",Plum7\n`,
      2,
    ],
    'a header below a long title': [`${'# note\n'.repeat(22)}user;password\nann;Plum7\n`, 23],
  };
  for (const [what, [table, line]] of Object.entries(cut)) {
    it(`report ${what}, and keep the file`, () => {
      const { status, err, cwd } = cli(['scrub', '--in-place', 'a.csv'], { 'a.csv': table });
      expect([status, read(cwd, 'a.csv') === table]).to.deep.equal([2, true]);
      expect(cli(['scrub', 'a.csv'], cwd).status).to.equal(1);
      expect(err).to.contain(`a.csv:${line}`);
    });
  }

  it('cost nothing after a stray quote', async () => {
    const table = `user,password,note\nann,Plum7,"a\n${'bob,Plum7,b\n'.repeat(2100)}cy,Plum7,"c"\n`;
    expect(await scrubbed(table)).to.deep.equal({ out: table.replaceAll('Plum7', '****'), isWhole: true });
  });
});
