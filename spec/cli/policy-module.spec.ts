import { expect } from 'chai';
import { cli } from '../support/cli';

describe('a policy in a module', () => {
  const POLICY = "{ extends: [{ fields: ['seat'] }] }";

  for (const [file, source] of Object.entries({
    'policy.mjs': `export default ${POLICY};`,
    'policy.cjs': `module.exports = ${POLICY};`,
  })) {
    it(`is taken from ${file}`, () => {
      const files = { [file]: source };
      expect(cli(['scrub', '-c', file], files, { input: 'seat=1 row=2\n' }).out).to.equal(
        'seat=**** row=2\n',
      );
      const { cwd } = cli(['init', '-c', file], files);
      for (const command of ['check', 'test']) expect(cli([command, '-c', file], cwd).status).to.equal(0);
    });
  }

  for (const [file, source, message] of [
    ['throws.mjs', 'throw new Error("no vault")', 'cannot load throws.mjs: no vault'],
    ['named.mjs', 'export const policy = {};', 'exports no policy'],
    ['empty.cjs', '', 'exports no policy'],
    ['regex.cjs', 'exports.patterns = ["("];', 'regex.cjs: patterns[0]'],
    ['enum.mts', 'enum A { b }; export default {};', 'cannot run this TypeScript'],
  ]) {
    it(`says what is wrong with ${file}`, () => {
      const { status, err } = cli(['check', '-c', file], { [file]: source });
      expect(status).to.equal(2);
      expect(err).to.contain(message);
    });
  }

  it('is not run unless -c names it', () => {
    const files = { 'masking.js': 'console.log("ran")', 'masking.json': { extends: './masking.js' } };
    for (const args of [['check'], ['check', 'masking.js']]) {
      const { out, err } = cli(args, files);
      expect(out).to.equal('');
      expect(err).to.contain('name it with -c');
    }
  });
});
