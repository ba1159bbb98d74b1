import { once } from 'node:events';
import { chmodSync, lstatSync, readFileSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import fc from 'fast-check';
import { rewriteLines } from '../../lib/cli/logs/lines';
import { LogMasker } from '../../lib/cli/logs/log-masker';
import { createEngines } from '../../lib/masker/engine';
import { cli, start } from '../support/cli';
import { SAVED, folderWith, read } from '../support/files';
import { PEM, pem, runs, stars } from '../support/samples';

const LOG =
  'café login password=sésame ok\n\n{"token":"abc","n":12345678901234567890123}\nmail bob@example.com\n';
const MASKED =
  'café login password=**** ok\n\n{"token":"****","n":12345678901234567890123}\nmail ***************\n';
const scrub = (input, files = {}) => cli(['scrub'], files, { input });

describe('winston-mask scrub', () => {
  for (const [way, save] of Object.entries(SAVED)) {
    it(`keeps every other byte of a log saved as ${way}`, () =>
      expect(scrub(save(LOG)).bytes).to.deep.equal(save(MASKED)));
  }

  it('carries stray bytes through a line of UTF-8', () => {
    const around = (text) =>
      Buffer.concat([Buffer.from('张😀'), Buffer.from([0xff, 0xc3]), Buffer.from(` ${text} 💩\n`)]);
    expect(scrub(around('password=密码')).bytes).to.deep.equal(around('password=****'));
  });

  it('masks UTF-16 that was appended to a UTF-8 file', () => {
    const mixed = (text) =>
      Buffer.concat([Buffer.from('started\n'), Buffer.from(`password=${text} ok\r\n`, 'utf16le')]);
    expect(scrub(mixed('hunter2')).bytes).to.deep.equal(mixed('****'));
  });

  it('warns that a Chinese rule cannot match in a log saved as GBK', () => {
    const gbk = Buffer.from('\xc3\xdc\xc2\xeb=abc\n', 'latin1');
    expect(scrub(gbk, { 'masking.json': { fields: ['密码'] } }).err).to.contain('not UTF-8');
    expect(scrub(gbk).err).to.equal('');
  });

  it('uses masking.json, or the policy that -c names', () => {
    const files = { 'masking.json': { patterns: ['token=(.+?)\\s'] }, 'other.yml': 'fields: [id]' };
    expect(scrub('id=1 token=abc', files).out).to.equal('id=1 token=***');
    expect(cli(['scrub', '-c', 'other.yml'], files, { input: 'id=1 token=abc' }).out).to.equal(
      'id=**** token=abc',
    );
  });

  it('honours \\z at the end of a line', () => {
    expect(scrub('pin 1234\n', { 'masking.json': { patterns: ['(\\d+)\\z'] } }).out).to.equal('pin ****\n');
  });

  it('reads gzip, and writes it to a .gz', () => {
    const { cwd } = cli(['scrub', 'a.gz', 'b.log', '-o', 'out.gz'], { 'a.gz': gzipSync(LOG), 'b.log': LOG });
    expect(String(gunzipSync(readFileSync(join(cwd, 'out.gz'))))).to.equal(MASKED + MASKED);
  });

  const hidden = [PEM.begin, ...PEM.body.map(stars), PEM.end];
  const wrappers = {
    'as it is': (line) => line,
    'behind the prefix of a collector': (line) => `2024-01-31T12:00:00Z stdout F ${line}`,
    'with each line in JSON': (line) => JSON.stringify({ log: `${line}\n`, stream: 'stdout' }),
  };
  for (const [way, wrap] of Object.entries(wrappers)) {
    it(`hides a private key ${way}`, () => {
      const log = (lines) => `${[...lines, 'Done'].map(wrap).join('\n')}\n`;
      expect(scrub(log(pem.split('\n'))).out).to.equal(log(hidden));
    });
  }

  it("writes the policy's label for the lines of a key that other entries stand between", () => {
    const log = (lines) => lines.map((line) => `${line}\n{"level":"info","message":"tick"}\n`).join('');
    const { out } = scrub(log([PEM.begin, PEM.body[0], PEM.body[1], PEM.end]), {
      'masking.json': { mask: { text: '[GONE]' } },
    });
    expect(out).to.equal(log([PEM.begin, '[GONE]', '[GONE]', PEM.end]));
  });

  it('leaves the text after a key that was cut short', () => {
    const log = (line) => `${PEM.begin}\n${line}\ninfo: server started\nready\n`;
    expect(scrub(log(PEM.body[0])).out).to.equal(log(stars(PEM.body[0])));
  });

  it('gives the same bytes wherever the chunks end', async () => {
    const { base } = createEngines({ extends: 'defaults', limits: { lineLength: 200 } });
    async function scrubbed(chunks) {
      const output = [];
      for await (const chunk of rewriteLines(chunks, new LogMasker(base))) output.push(chunk);
      return Buffer.concat(output);
    }
    const text = `${LOG}${pem}\n${'é'.repeat(700)}\n${LOG}`;
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...Object.values(SAVED)),
        fc.array(fc.integer({ min: 4, max: 1200 })),
        async (save, cuts) => {
          const bytes = save(text);
          const chunks = [0, ...cuts.sort((a, b) => a - b)].map((cut, index) =>
            bytes.subarray(cut, cuts[index]),
          );
          expect(await scrubbed(chunks)).to.deep.equal(await scrubbed([bytes]));
        },
      ),
      runs(200),
    );
  });

  it('withholds what it cannot mask, and says how many lines', () => {
    const policy = { patterns: ['^((a+)+)$'], limits: { timeoutMs: 20, lineLength: 100 } };
    const { out, err, status } = scrub(`${'a'.repeat(60)}!\nfine\n${'x'.repeat(200_000)}\n`, {
      'masking.json': policy,
    });
    expect(out).to.equal(
      '[withheld: out of time (patterns[0])]\nfine\n[withheld: too long (limits.lineLength)]\n',
    );
    expect(err).to.contain('withheld 2 lines');
    expect(status).to.equal(1);
  });

  it('gives each line as soon as it has ended', async () => {
    const child = start(['scrub']);
    for (const [line, masked] of [
      ['a\n', 'a\n'],
      ['token=abc\n', 'token=****\n'],
    ]) {
      child.stdin.write(line);
      expect(String(await once(child.stdout, 'data'))).to.equal(masked);
    }
    child.stdin.end();
    expect(await once(child, 'close')).to.deep.equal([0, null]);
  });

  it('ends quietly when its reader goes away', async () => {
    const child = start(['scrub', 'big.log'], folderWith({ 'big.log': LOG.repeat(50_000) }));
    const errors = child.stderr.toArray();
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await once(child, 'close')).to.deep.equal([0, null]);
    expect(await errors).to.deep.equal([]);
  });

  const refusals = {
    'no such file': [['scrub', 'a.log', 'missing.log', '-o', 'kept.log']],
    'both input and output': [['scrub', 'kept.log', '-o', './kept.log']],
    'gzip data is damaged': [['scrub', '--in-place', 'a.log'], gzipSync(LOG).subarray(0, 30)],
    'zip archive': [['scrub', 'a.log'], 'PK\x03\x04 and so on'],
    'ordinary files': [['scrub', '--in-place']],
  };
  for (const [cause, [args, content = LOG]] of Object.entries(refusals)) {
    it(`says "${cause}", and loses nothing`, () => {
      const { cwd, status, err } = cli(args, { 'a.log': content, 'kept.log': LOG });
      expect([status, read(cwd, 'kept.log'), readdirSync(cwd)]).to.deep.equal([
        2,
        LOG,
        ['a.log', 'kept.log'],
      ]);
      expect(readFileSync(join(cwd, 'a.log'))).to.deep.equal(Buffer.from(content));
      expect(err).to.contain(cause);
    });
  }

  describe('with bytes after a gzip member', () => {
    const member = gzipSync(LOG);
    const tails = {
      'a member after zeros': [Buffer.alloc(16), member],
      'a member that starts the next chunk': [Buffer.alloc(65536 - member.length), member],
      'text after many zeros': [Buffer.alloc(300_000), Buffer.from('more')],
      text: [Buffer.from('more')],
      'a cut member': [member.subarray(0, 30)],
    };
    for (const [name, tail] of Object.entries(tails)) {
      it(`refuses ${name}`, () => {
        const bytes = Buffer.concat([member, ...tail]);
        const cwd = folderWith({ 'a.gz': bytes });
        for (const command of [['scrub', '--in-place'], ['scrub'], ['scan']]) {
          const { status, err } = cli([...command, 'a.gz'], cwd);
          expect([status, err.includes('a.gz: the gzip data')]).to.deep.equal([2, true]);
        }
        expect(readFileSync(join(cwd, 'a.gz')).equals(bytes)).to.equal(true);
      });
    }

    it('reads every member, and accepts zeros at the end', () => {
      const input = Buffer.concat([member, gzipSync(LOG.repeat(3000)), Buffer.alloc(300_000)]);
      const { status, out } = scrub(input);
      expect([status, out === MASKED.repeat(3001)]).to.deep.equal([0, true]);
    });
  });

  describe('--in-place', () => {
    it('keeps the mode, the packing and a symbolic link', () => {
      const cwd = folderWith({ 'a.log': LOG, 'b.gz': gzipSync(LOG) });
      chmodSync(join(cwd, 'a.log'), 0o640);
      symlinkSync('a.log', join(cwd, 'link'));
      expect(cli(['scrub', '--in-place', 'link', 'b.gz'], cwd).status).to.equal(0);
      expect([read(cwd, 'a.log'), String(gunzipSync(readFileSync(join(cwd, 'b.gz'))))]).to.deep.equal([
        MASKED,
        MASKED,
      ]);
      expect(statSync(join(cwd, 'a.log')).mode & 0o777).to.equal(0o640);
      expect(lstatSync(join(cwd, 'link')).isSymbolicLink()).to.equal(true);
    });

    it('leaves the original whole when it is interrupted', async () => {
      const big = LOG.repeat(300_000);
      const cwd = folderWith({ 'a.log': big });
      const child = start(['scrub', '--in-place', 'a.log'], cwd);
      while (readdirSync(cwd).length < 2 && child.exitCode === null) await setTimeout(5);
      child.kill('SIGINT');
      expect(await once(child, 'close')).to.deep.equal([null, 'SIGINT']);
      expect([read(cwd, 'a.log') === big, readdirSync(cwd)]).to.deep.equal([true, ['a.log']]);
    });
  });
});
