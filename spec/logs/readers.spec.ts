// What log files hold: JSON over many lines, the records of containers, and tables.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { createEngines } from '../../lib/masker/engine';
import { rewriteLines } from '../../lib/cli/logs/lines';
import { LogMasker } from '../../lib/cli/logs/log-masker';
import { cli } from '../support/cli';
import { SAVED, folderWith, read } from '../support/files';
import { runs } from '../support/samples';

const POLICY = { extends: ['defaults'], paths: ['user.name'] };
const pretty = (data) => `${JSON.stringify(data, null, 2)}\n`;
const bytesOf = (text, encoding?) => [...Buffer.from(text, encoding)];
const cri = (tag, text, stream = 'stdout') => `2026-01-02T10:00:00Z ${stream} ${tag} ${text}\n`;
const docker = (log) =>
  `${JSON.stringify({ log, stream: 'stdout', time: '2026-01-02T10:00:00Z' }).replaceAll('<', '\\u003c')}\n`;

/** Each makes a log from a function that gives either a secret or what hides it. */
const LOGS = {
  'pretty.json': (s) =>
    pretty({
      credentials: s({ value: 'Plum7' }),
      card: s(4111111111111111, '*'.repeat(16)),
      user: { name: s('Zoë') },
    }),
  'list.json': (s) => pretty([{ user: { name: s('Zoë') }, password: s('Plum7') }]),
  'after-text.log': (s) => `info: café\n${pretty({ user: { name: s('Zoë') }, pin: s(4711) })}done\n`,
  'list-after-text.log': (s) =>
    `info: café\n[{"user":{"name":"${s('Zoë')}"},"password":"${s('Plum7')}"}]\ndone\n`,
  'pretty-print.log': (s) =>
    `${inspect({ level: 'info', user: { name: s('Zoë'), tags: ['a'] }, password: s('Plum7') }, { breakLength: 20 })}\n`,
  'unclosed.log': (s) =>
    `{\n  "password": "${s('Plum7')}",\nplain café\nINFO token="${s('Plum7')}\nmore\n{"user":{"name":"${s('Zoë')}"}}\n`,
  'docker.log': (s) =>
    docker(`{"user":{"name":"${s('Zoë')}"},"a":"<"}\n`) +
    docker(`{"password":"${s('Plum')}`) +
    docker(`${s('7', '')}"}\n`),
  'cri.log': (s) =>
    cri('P', `{"password":"${s('Plum')}`) +
    cri('F', 'café', 'stderr') +
    cri('F', `${s('7', '')}","user":{"name":"${s('Zoë')}"}}`),
  'cri-pretty.log': (s) =>
    pretty({ user: { name: s('Zoë') }, pin: s(4711) }).replace(/.*\n/g, (line) => cri('F', line.trimEnd())),
  'comma.csv': (s) => `user,password,city\nZoë,${s('Plum7')},Oakby\n"Li, Jo","${s('a,""b""')}",\n`,
  'excel.csv': (s) => `sep=;\nUsers, March;;\n\nname;Card Number;note\nZoë;${s('12')};"two\nlines"\n`,
  'json.csv': (s) => `id,message\n1,"{""password"":""${s('Plum7')}"",""user"":{""name"":""${s('Zoë')}""}}"\n`,
  'ragged.csv': (s) => `note,password\n"stray,${s('Plum7')}\ncafé,${s('a')},${s('b')}\n`,
  'tabs.tsv': (s) => `user.name\tnote\tapi key\n${s('Zoë')}\t"hi" she said\t${s('Plum7')}\n`,
  'stray.tsv': (s) =>
    `id\tnote\tpassword\n1\t"urgent\t${s('Plum7')}\n2\tZoë\t${s('Fig2')}\n3\t15"\t${s('Pear1')}\n`,
  'stray-in-row.tsv': (s) => `note\tpassword\tsize\n"urgent\t${s('Plum7')}\t15"\n`,
  'stray-in-header.tsv': (s) => `id\t"note\tpassword\n1\t15"\t${s('Plum7')}\n2\tb\t${s('Fig2')}\n`,
  'stray-below-title.txt': (s) =>
    `Report\n\nid\tnote\tpassword\tsize\n1\t"urgent\t${s('Plum7')}\ta\n2\tb\t${s('Fig2')}\t15"\n`,
  'quoted.tsv': (s) =>
    `id\tpassword\tnote\n1\t${s('Plum7')}\t"Error\n\tat a\n\tat b"\n2\t${s('Fig2')}\t"a\tb"\n`,
  'journal.log': (s) =>
    [JSON.stringify, (data) => pretty(data).trimEnd()]
      .map(
        (write) =>
          `${write({ __CURSOR: 's=1', MESSAGE: bytesOf(`\x1b[32minfo\x1b[39m: Zoë password=${s('Plum7')}`), TAG: ['[1,2]', bytesOf(`\xff token=${s('Fig2')}`, 'latin1')], OTHER: [1, 2] })}\n`,
      )
      .join(''),
  'header.csv': (s) => `"Ship\ndate";password;city\n2024;${s('Plum7')};Zoë\n`,
  'two.csv': (s) => `id,city\n1,Zoë\n\nuser,password\nann,${s('Plum7')}\n`,
  'unnamed.txt': (s) => `user,password\nZoë,${s('Plum7')}\n`,
};
const plain = (secret) => secret;
const hidden = (_secret, mask = '****') => mask;

async function scrubbed(chunks, policy = POLICY, format?) {
  const output = [];
  for await (const chunk of rewriteLines(chunks, new LogMasker(createEngines(policy).base, format)))
    output.push(chunk);
  return Buffer.concat(output);
}

describe('the readers', () => {
  for (const [name, log] of Object.entries(LOGS)) {
    it(`keep every other byte of ${name}, however it was saved and cut (fuzz)`, () =>
      fc.assert(
        fc.asyncProperty(
          fc.constantFrom(...Object.values(SAVED)),
          fc.integer({ min: 4, max: 200 }),
          async (save, size) => {
            const bytes = save(log(plain));
            const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
              bytes.subarray(at * size, (at + 1) * size),
            );
            const result = await scrubbed(chunks, POLICY, /\.[ct]sv$/.test(name) ? 'csv' : undefined);
            expect(result.toString('latin1')).to.equal(save(log(hidden)).toString('latin1'));
          },
        ),
        runs(30),
      ));
  }

  const files = (fill, infix = '') =>
    Object.entries(LOGS).map(([name, log]) => [`logs/${name.replace('.', `${infix}.`)}`, log(fill)]);

  it('are the same for scrub, scan and test', () => {
    const cwd = folderWith({
      'masking.json': POLICY,
      'weak.json': { fields: ['x'] },
      ...Object.fromEntries(files(plain)),
    });
    expect(Object.keys(cli(['scan', '-c', 'weak.json', '--json', 'logs'], cwd).json().byFile)).to.have.length(
      files(plain).length,
    );
    expect(cli(['scan', 'logs/*'], cwd).status).to.equal(0);
    expect(cli(['scrub', 'logs', '-o', 'clean/'], cwd).status).to.equal(0);
    for (const [name, log] of Object.entries(LOGS)) expect(read(cwd, `clean/${name}`)).to.equal(log(hidden));
    const pairs = [...files(plain), ...files(hidden, '.masked')].filter(
      ([name]) => !/unclosed|\.txt$/.test(name),
    );
    expect(cli(['test', 'logs'], { 'masking.json': POLICY, ...Object.fromEntries(pairs) }).out).to.contain(
      `${pairs.length / 2} passed, 0 failed`,
    );
  });

  it('leave each unchanged line in its own record when lines above it go', async () => {
    const records = (lines) =>
      lines.map(([second, text]) => `2026-01-02T10:00:0${second}Z stdout F ${text}\n`).join('');
    const lines = [
      ...pretty({ secret: { a: 1 }, b: 1 })
        .trimEnd()
        .split('\n')
        .entries(),
    ];
    expect(String(await scrubbed([Buffer.from(records(lines))]))).to.equal(
      records([lines[0], [1, '  "secret": "****",'], lines[4], lines[5]]),
    );
  });

  it('join a CRI record that holds a lone CR with the next', async () => {
    const log = (s) =>
      cri('P', `10%\r20%\r30% password=${s('Plum')}`) +
      cri('F', 'café', 'stderr') +
      cri('F', `${s('Tree7', '')} ok`) +
      cri('P', '10%\r{"user":{"na') +
      cri('F', `me":"${s('Zoë')}"}}`);
    const bytes = Buffer.from(log(plain));
    for (const chunks of [[bytes], [...bytes].map((byte) => Buffer.of(byte))])
      expect(String(await scrubbed(chunks))).to.equal(log(hidden));
    const pair = { 'masking.json': POLICY, 'logs/a.log': log(plain), 'logs/a.masked.log': log(hidden) };
    expect(cli(['test', 'logs'], pair).out).to.contain('1 passed, 0 failed');
  });

  it('report quotes that may have taken in a named column', () => {
    for (const rows of [
      '1\t"urgent\tPlum7\n2\t15"\tFig2\tOakby\n',
      '1\ta\t"Plum7\tOakby\n2\tb\tFig2"\tOakby\n',
    ]) {
      const { status, err } = cli(['scrub', 'a.tsv'], { 'a.tsv': `id\tnote\tpassword\tcity\n${rows}` });
      expect([status, err.includes('a.tsv:2')]).to.deep.equal([1, true]);
    }
  });

  it('refuse UTF-8 after UTF-16, and leave no half of a file', () => {
    const mixed = Buffer.concat([
      Buffer.from('\ufeffinfo: 开始\r\n', 'utf16le'),
      Buffer.from('password=Plum7\n'),
    ]);
    const { status, err, cwd } = cli(['scrub', 'a.log', '-o', 'clean/'], { 'a.log': mixed });
    expect([status, readdirSync(join(cwd, 'clean'))]).to.deep.equal([2, []]);
    expect(err).to.contain('starts in UTF-16');
  });

  it('read the items of a list that is too long to be one entry', async () => {
    const list = (s) =>
      pretty(Array(50).fill({ user: { name: s('Zoë') }, card: s(4111111111111111, '*'.repeat(16)) }));
    expect(
      String(await scrubbed([Buffer.from(list(plain))], { ...POLICY, limits: { lineLength: 500 } })),
    ).to.equal(list(hidden));
  });

  it('know a column in a legacy code page, and a pattern that spells out separators', async () => {
    const gbk = (secret) => Buffer.from(`id,\xc3\xdc\xc2\xeb\n1,${secret}\n`, 'latin1');
    expect(await scrubbed([gbk('Plum7')], POLICY, 'csv')).to.deep.equal(gbk('****'));
    expect(
      String(await scrubbed([Buffer.from('a,b,c\n1,234,5\n')], { patterns: [',(\\d{3}),'] }, 'csv')),
    ).to.equal('a,b,c\n1,***,5\n');
  });
});
