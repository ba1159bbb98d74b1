// The tarball, installed outside the checkout and run as applications ship. It needs the registry, so only .ci/run has it.
import { execSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';

const TOOLS = 'webpack@5 webpack-cli@6 jest@29 jest-environment-jsdom@29 typescript@5.0 @types/node@20.11';
// Neither Debian nor conda-forge has a build of this version.
const OLDEST_NODE = 'npx -y -p node@20.11 -c';
// What any ESM bundle of winston needs.
const REQUIRE =
  "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

describe('the installed package', () => {
  const scratch = mkdtempSync(join(tmpdir(), 'shipping-'));
  const [app, shipped] = [join(scratch, 'app'), join(scratch, 'shipped')];
  const run = (command, cwd = app) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });
  const kilobytes = () => parseInt(run('du -sk node_modules'));
  let added;

  /** `places` matches where each of the three calls was made. */
  function expectLines(output, places) {
    const lines = JSON.parse(output);
    expect(lines.splice(3, 3).join(' ')).to.match(places);
    expect(lines).to.deep.equal([
      '{"level":"info","message":"pin=****"}',
      '{"level":"info","message":"login","user":"TOKEN"}',
      `INFO code=** ${'*'.repeat(22)}`,
      'one ConfigError: true',
    ]);
  }
  const source = readFileSync(join(__dirname, 'app/lines.js'), 'utf8').split('\n');
  const first = source.indexOf("  logger(place).info('');") + 1;
  const IN_SOURCE = new RegExp(`^lines.js:${first} lines.js:${first + 1} lines.js:${first + 3}$`);

  before(() => {
    for (const folder of [app, shipped]) cpSync(join(__dirname, 'app'), folder, { recursive: true });
    writeFileSync(join(app, 'package.json'), '{}');
    const tarball = run(
      `npm pack --silent --ignore-scripts --pack-destination "${app}"`,
      join(__dirname, '../..'),
    );
    run('npm install --no-audit --no-fund winston');
    const withWinston = kilobytes();
    run(`${OLDEST_NODE} 'npm install --no-audit --no-fund --engine-strict ./${tarball.trim()}'`);
    added = kilobytes() - withWinston;
    run(`npm install --no-audit --no-fund ${TOOLS}`);
  });
  after(() => rmSync(scratch, { recursive: true }));

  it('adds at most 3 MB to winston', () => expect(added).to.be.within(1, 3_000_000 / 1024));

  it('runs on the oldest Node', () => {
    expect(run(`${OLDEST_NODE} 'node --version'`)).to.match(/^v20\.11\./);
    expectLines(run(`${OLDEST_NODE} 'node main.js'`), IN_SOURCE);
    expect(run(`echo pin=12 | ${OLDEST_NODE} 'winston-mask scrub -c masking.json'`)).to.equal('pin=**\n');
  });

  for (const environment of ['node', 'jsdom']) {
    it(`runs under Jest, in the environment ${environment}`, () => {
      run(`npx jest --env ${environment}`);
      expectLines(readFileSync(join(app, 'jest.out'), 'utf8'), IN_SOURCE);
    });
  }

  it('has types for the oldest TypeScript, which take an imported JSON policy', () =>
    void run(
      'npx tsc typed.ts --noEmit --strict --target es2022 --module commonjs --esModuleInterop --resolveJsonModule --types node',
    ));

  for (const [format, file] of Object.entries({ cjs: 'bundle.cjs', esm: 'bundle.mjs' })) {
    it(`runs minified by esbuild as ${format}, with no node_modules`, () => {
      buildSync({
        entryPoints: [join(app, 'main.js')],
        outfile: join(shipped, file),
        bundle: true,
        minify: true,
        sourcemap: true,
        platform: 'node',
        format,
        banner: { js: format === 'esm' ? REQUIRE : '' },
      });
      expectLines(run(`node ${file}`, shipped), new RegExp(`^(${file}:\\d+) \\1 \\1$`));
      expectLines(run(`node --enable-source-maps ${file}`, shipped), IN_SOURCE);
    });
  }

  it('runs bundled by webpack', () => {
    run(
      `npx webpack ./main.js --target node --mode production --fail-on-warnings -o "${shipped}" --output-filename packed.js`,
    );
    expectLines(run('node packed.js', shipped), /^(packed.js:\d+) \1 \1$/);
  });

  it("follows the NODE_ENV of the process, and without one that of webpack's build", () => {
    run(
      `npx webpack ./by-env.js --target node --mode development -o "${shipped}" --output-filename by-env.js`,
    );
    expect(run('NODE_ENV=production node by-env.js', shipped)).to.equal('token=****\n');
    expect(run('env -u NODE_ENV node by-env.js', shipped)).to.equal('token=abc\n');
  });
});
