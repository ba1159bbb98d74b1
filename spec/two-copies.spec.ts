import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import { root } from './support/files';

// In a process of its own, since a copy cannot be unloaded.
const PROGRAM = `
const { dirname } = require('node:path');
const { inspect } = require('node:util');
const winston = require('winston');
function newCopy() {
  const folder = dirname(require.resolve('winston-mask'));
  for (const file of Object.keys(require.cache)) if (file.startsWith(folder)) delete require.cache[file];
  return require('winston-mask');
}
function loggerOf(copy) {
  let line;
  const log = (info, done) => ((line = info[Symbol.for('message')]), done());
  const format = copy.mask.json({ fields: ['pin'], mask: { text: '[X]' } });
  const logger = winston.createLogger({ format, transports: [new winston.Transport({ log })] });
  return (data) => (logger.info('m', { data }), JSON.parse(line).data);
}
class User { nick = 'Annika'; name = 'Alice'; gone = 1; own = 'abc'; town = 'Oslo'; role = 'admin' }
class Vault { code = 'abc' }
const secret = ['Finch8', 'Hollow'].join('');

const [earlier, writer] = [newCopy(), newCopy()];
const logs = [loggerOf(earlier)];
const logAll = () => logs.map((log) => log([secret, new User(), new Vault()]));
const before = logAll();
const undos = [writer, earlier].map((copy) => copy.registerSecret(secret));
writer.registerMask('length', (value) => value.length);
writer.markSensitive(User, { nick: true, name: 'name', gone: 'remove', own: 'length' });
writer.markSensitive(User, { town: true }, { in: ['responses'] });
writer.markSensitive(Vault, { '*': true });
logs.push(loggerOf(newCopy()));
const marked = logAll();
const hidden = Object.getOwnPropertySymbols(globalThis).map((key) => globalThis[key]);
const isInDump = inspect(hidden, { showHidden: true, depth: 6 }).includes(secret);
const undone = [undos[1], undos[1], undos[0]].map((undo) => (undo(), logAll().map(([text]) => text)));
const areApart = earlier.mask !== writer.mask;
console.log(JSON.stringify({ areApart, before, marked, isInDump, undone }));
`;

describe('two installed copies', () => {
  let result;
  before(function () {
    this.timeout(60_000);
    result = JSON.parse(execFileSync(process.execPath, ['-e', PROGRAM], { cwd: root, encoding: 'utf8' }));
    expect(result.areApart).to.equal(true);
    expect(result.before[0][0]).to.equal('Finch8Hollow');
  });

  it('share secrets and marks, whichever is loaded first', () => {
    const user = { nick: '[X]', name: 'A****', own: '****', town: 'Oslo', role: 'admin' };
    expect(result.marked).to.eql(Array(2).fill(['[X]', user, { code: '[X]' }]));
  });

  it('hide a secret until each registration is undone', () =>
    expect(result.undone).to.eql(['[X]', '[X]', 'Finch8Hollow'].map((text) => [text, text])));

  it('keep the secrets out of a dump of the globals', () => expect(result.isInDump).to.equal(false));
});
