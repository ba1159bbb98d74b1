// What can only be measured on whole processes: loading, and the scrub command.
const assert = require('node:assert');
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { median, ratio } = require('./measure');
const { PATTERNS, asLines, entries } = require('./workloads');

const root = join(__dirname, '..');

function inFolder(use) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'winston-mask-bench-'));
  fs.writeFileSync(join(folder, 'masking.json'), JSON.stringify({ patterns: PATTERNS }));
  return use(folder).finally(() => fs.rmSync(folder, { recursive: true }));
}

/** As in an application, winston is loaded first. */
exports.loading = (policy) =>
  inFolder(async (folder) => {
    fs.writeFileSync(
      join(folder, 'load.js'),
      `const clock = (work) => { const start = process.hrtime.bigint(); work(); return Number(process.hrtime.bigint() - start); };
      const winston = clock(() => require(${JSON.stringify(require.resolve('winston'))}));
      console.log(clock(() => require(${JSON.stringify(root)}).mask(${JSON.stringify(policy)})) / winston);`,
    );
    const once = () => Number(execFileSync(process.execPath, ['load.js'], { cwd: folder }));
    return median(Array.from({ length: 15 }, once));
  });

function writeLog(file, megabytes) {
  const block = Buffer.from(`${asLines(entries(0.1)).join('\n')}\n`);
  for (let size = 0; size < megabytes * 1e6; size += block.length) fs.appendFileSync(file, block);
}

const scrub = (...options) => [process.execPath, ...options, join(root, 'dist/cli/bin.js'), 'scrub'];

const running =
  (folder, [command, ...args], file) =>
  () => {
    const { status, stderr } = spawnSync(command, [...args, file], {
      cwd: folder,
      stdio: ['ignore', 'ignore', 'pipe'],
      env: { ...process.env, LC_ALL: 'C' },
    });
    assert.equal(status, 0, String(stderr));
    return stderr;
  };

/** They write four stars, which is less work than a star for each character. */
const PEERS = {
  sed: [
    '-E',
    String.raw`s/("SSN"\s*:\s*")[^"]*/\1****/g; s/("address"\s*:\s*")[^"]*/\1****/g; s/[0-9]+\.[0-9]+\.[0-9]+\.[0-9]+/****/g; s/[A-Za-z0-9_.-]+@[A-Za-z0-9_.-]+\.\w+/****/g`,
  ],
  perl: [
    '-pe',
    String.raw`s/"SSN"\s*:\s*"\K.*?(?=")/****/g; s/"address"\s*:\s*"\K.*?(?=")/****/g; s/\d+\.\d+\.\d+\.\d+/****/g; s/[\w.-]+\@[\w.-]+\.\w+/****/g`,
  ],
};

/** Nothing if the peer is not installed. */
exports.scrubBeside = (peer) =>
  inFolder(async (folder) => {
    if (spawnSync(peer, ['--version']).error) return undefined;
    writeLog(join(folder, 'app.log'), 100);
    return ratio(
      running(folder, [peer, ...PEERS[peer]], 'app.log'),
      running(folder, scrub(), 'app.log'),
      3,
      0,
    );
  });

exports.scrubAtScale = () =>
  inFolder(async (folder) => {
    writeLog(join(folder, 'small.log'), 100);
    writeLog(join(folder, 'large.log'), 1000);
    fs.writeFileSync(
      join(folder, 'peak.js'),
      "process.on('exit', () => console.error(process.resourceUsage().maxRSS));",
    );
    const [large, small] = ['large.log', 'small.log'].map((file) =>
      running(folder, scrub('--require', './peak.js'), file),
    );
    return { growth: await ratio(large, small, 3, 0), megabytes: (Number(large()) * 1024) / 1e6 };
  });
