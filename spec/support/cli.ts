import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { needDist, onDist } from './dist';
import { folderWith, root } from './files';

export const BIN = join(root, 'dist/cli/bin.js');
const plain = { ...onDist, NO_COLOR: '', FORCE_COLOR: '', NODE_ENV: '', NODE_NO_WARNINGS: '1' };

/** Runs the command in a folder, or in a new one with these files. */
export function cli(args, where = {}, { input = '', env = {} } = {}) {
  needDist();
  const cwd = typeof where === 'string' ? where : folderWith(where);
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    cwd,
    input,
    env: { ...plain, ...env },
    maxBuffer: 1 << 28,
  });
  return {
    cwd,
    status,
    bytes: stdout,
    out: String(stdout),
    err: String(stderr),
    json: () => JSON.parse(String(stdout)),
  };
}

export function start(args, cwd = folderWith()) {
  needDist();
  return spawn(process.execPath, [BIN, ...args], { cwd, env: plain });
}
