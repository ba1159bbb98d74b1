import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import { root } from '../support/files';

/** The bytes that the heap gains over the later calls, once the earlier ones have filled the caches. */
function growthOver(meta) {
  const script = `const { Transport, createLogger } = require('winston');
    const transport = new Transport({ log: (info, done) => done() });
    const logger = createLogger({ format: require('winston-mask').mask.json(), transports: [transport] });
    let i = 0;
    async function heapAfter(calls) {
      for (const end = i + calls; i < end; i++) {
        logger.info('saved', ${meta});
        if (i % 1000 === 0) await new Promise(setImmediate);
      }
      await new Promise(setImmediate);
      gc();
      return process.memoryUsage().heapUsed;
    }
    heapAfter(10000).then(async (before) => console.log((await heapAfter(40000)) - before, logger.level));`;
  return parseInt(
    execFileSync(process.execPath, ['--expose-gc'], { cwd: root, input: script, encoding: 'utf8' }),
  );
}

describe('the memory of mask.json()', () => {
  // Keeping as little as one key from each call would take more than this.
  it('stays flat over calls with ever new keys', () => {
    expect(
      growthOver("{ ['request-key-' + i]: i, user: { id: 1, [i + '-token']: 'value-' + i } }"),
    ).to.be.below(1e6);
  });
});
