import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { createMasker } from 'winston-mask';
import { PRESETS } from '../lib/config/presets';
import { log4j2 } from '../lib/layout/log4j2';
import { logback } from '../lib/layout/logback';
import { BIN } from './support/cli';
import { needDist, onDist } from './support/dist';
import { folderWith, read, root } from './support/files';
import { keyOf } from './support/samples';

const PAGES = [
  'README.md',
  'CHANGELOG.md',
  'SECURITY.md',
  ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`),
];
const env = { ...onDist, NODE_ENV: 'production', NO_COLOR: '1', DATA_KEYS: `k1:${keyOf(1)}` };
const MOCHA = require.resolve('mocha/bin/mocha.js');
const DATABASE = `const postgres = new (require('@electric-sql/pglite').PGlite)();
  postgres.exec('create table users (id serial, name text, email text, phone text)');
  exports.dialect = require(${JSON.stringify(join(root, 'examples/pglite-dialect'))}).dialectOf(postgres);`;

function node(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8' });
  expect(status, stdout + stderr).to.equal(0);
  return stdout;
}

function project() {
  const folder = folderWith({ 'project/your-database.js': DATABASE, 'project/node_modules/.keep': '' });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'project/node_modules/winston-mask'));
  return join(folder, 'project');
}

function runConsole(cwd, block) {
  for (const [, command, output] of block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const script = command
      .replace('npx winston-mask', `"${process.execPath}" "${BIN}"`)
      .replace('npx mocha', `"${process.execPath}" "${MOCHA}"`);
    const { stdout, stderr } = spawnSync('sh', ['-c', script], { cwd, env, encoding: 'utf8' });
    // mocha prints times, and empty lines around its report.
    const compared = (text) => (command.includes('mocha') ? text.replace(/ \(\d+m?s\)/g, '').trim() : text);
    expect({ stdout: compared(stdout), stderr }).to.deep.equal({ stdout: compared(output), stderr: '' });
  }
}

describe('the docs', () => {
  before(needDist);

  for (const page of PAGES) {
    const text = read(root, page);
    const blocks = [...text.matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(([, language, code]) => ({
      language,
      code,
    }));

    if (blocks.some(({ language }) => language !== 'sh')) {
      it(`${page} has examples that give what it says`, () => {
        const cwd = project();
        blocks.forEach(({ language, code }, index) => {
          const file =
            /^(?:\/\/|<!--) ((?:node_modules\/[\w@/-]+\/)?[\w.]+\.\w+)\b/.exec(code)?.[1] ??
            `example.${language}`;
          mkdirSync(dirname(join(cwd, file)), { recursive: true });
          writeFileSync(join(cwd, file), code);
          if (language === 'console') runConsole(cwd, code);
          if (language !== 'js' && language !== 'ts') return;
          const typeScript = language === 'ts' ? ['--require', require.resolve('tsx/cjs')] : [];
          const runner = /\.spec\.[jt]s$/.test(file)
            ? [MOCHA, ...typeScript]
            : language === 'ts'
              ? [require.resolve('tsx/cli')]
              : [];
          const output = node(cwd, ...runner, file);
          if (blocks[index + 1]?.language === 'text') expect(output).to.equal(blocks[index + 1].code);
        });
      });
    }
  }

  // Their output has times in it, so the page cannot show it.
  for (const [heading, secrets, kept] of [
    ['express-winston', /abc|YTpi/, /"HTTP GET \/\?token=\*{4}".*"authorization":.*"query":/],
    ["Elastic's ECS format", /4111/, /"ecs.version".*"message":"card \*{16} was declined".*card \*{16}/],
  ]) {
    it(`have a recipe for ${heading} that hides the secrets`, () => {
      const code = read(root, 'docs/recipes.md')
        .split(`## ${heading}\n`)[1]
        .split(/^```.*/m)[1];
      expect(node(project(), '-e', code))
        .to.match(kept)
        .and.not.match(secrets);
    });
  }

  it('link only to pages and headings that exist', () => {
    for (const page of PAGES) {
      for (const [link, file, heading] of read(root, page).matchAll(/\]\((?!http)([^)#]+)#?([^)]*)\)/g)) {
        expect(existsSync(join(root, dirname(page), file)), link).to.equal(true);
        const headings = read(root, join(dirname(page), file)).match(/(?<=^#+ ).*/gm);
        if (heading)
          expect(
            headings.map((title) =>
              title
                .toLowerCase()
                .replace(/[^\w ]/g, '')
                .replaceAll(' ', '-'),
            ),
            link,
          ).to.include(heading);
      }
    }
  });

  it('show what each mask gives', () => {
    const rows = [...read(root, 'docs/masks.md').matchAll(/^\| `(.+?)` +\| `(.+?)` +\| `(.+?)` +\|$/gm)];
    expect(rows).to.have.length.above(10);
    for (const [, mask, value, shown] of rows)
      expect(
        createMasker({ fields: [{ name: 'key', mask: JSON.parse(mask) }] }).value({ key: value }).key,
        mask,
      ).to.equal(shown);
  });

  it('list the field names of the presets', () => {
    for (const preset of ['secrets', 'pci', 'personal']) {
      const item = read(root, 'docs/detector-lists.md').split(`- **${preset}:**`)[1].split('\n- ')[0];
      const { fields } = PRESETS[preset];
      const firstLocal = fields.findIndex((name: string) => name === '*密码' || name === 'aadhaar');
      const english = firstLocal < 0 ? fields : fields.slice(0, firstLocal);
      expect([...item.matchAll(/`(.+?)`/g)].map(([, name]) => name)).to.deep.equal(english);
    }
  });

  it('list every conversion word', () => {
    const listed = read(root, 'docs/layouts.md').match(/(?<=%)\w+/g);
    const words = Object.keys({ ...logback.words, ...log4j2.words }).filter(
      (word) => word && !word.startsWith('bold'),
    );
    expect(listed).to.include.members(words);
  });
});

describe('the examples', () => {
  before(needDist);

  it('show lines before and after', () => {
    const [before, after, combined, replaced, whole] = node(root, 'examples/demo.js').split(/^After.*/m);
    expect(before).to.contain('786445563');
    expect(after)
      .to.contain('{"SSN":"*********","city":"Chicago","ip":"***********"')
      .and.not.contain('hunter2');
    expect(combined.trim()).to.equal(after.trim());
    expect(replaced).to.contain('age=? {"SSN":"*********"');
    expect(whole).to.contain('password=****').and.contain('1 passing').and.not.contain('hunter2');
  });

  it('mask one class one way in the log and another in the response', () => {
    const [log, response] = node(root, require.resolve('tsx/cli'), 'examples/user.ts').split('\n');
    expect(log).to.contain('a****@example.com');
    expect(response).to.equal('response: {"name":"Alice","email":"alice@example.com","phone":"138****5678"}');
  });

  it('show a record in plain text only in its request', () => {
    const [request, ...rest] = node(root, 'examples/record.js').split('\n');
    expect(request).to.contain('13812345678');
    expect(rest.join('\n'))
      .to.match(/Alice, \*{4}\n.*wmt1_.*\n.*138\*{4}5678.*\n.*wmd1_/)
      .and.not.contain('13812345678');
  });
});
