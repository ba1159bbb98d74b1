import { expect } from 'chai';
import { cli } from '../support/cli';
import { root } from '../support/files';

describe('winston-mask', () => {
  it('exits with 2 on bad usage and on a bad policy, and with 0 on --help', () => {
    expect([cli(['scrab']), cli([]), cli(['--help'])].map(({ status }) => status)).to.deep.equal([2, 2, 0]);
    const { status, err } = cli(['check'], { 'masking.json': { paterns: [] } });
    expect(status).to.equal(2);
    expect(err).to.contain('masking.json:2').and.contain('did you mean "patterns"');
  });

  it('does not repeat a log line that it took for an option', () => {
    expect(cli(['explain', '--password=hunter2']).err)
      .to.contain('error')
      .and.not.contain('hunter2');
  });

  it('colours its reports only when that is wanted', () => {
    const hasColour = (env) => cli(['check'], {}, { env }).out.includes('\x1b[');
    expect([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(hasColour)).to.deep.equal([
      false,
      true,
      false,
    ]);
  });

  it('loads registered masks with --require', () => {
    const files = {
      'masks.cjs': `require(${JSON.stringify(root)}).registerMask('size', (value) => value.length);`,
      'masking.json': { fields: [{ name: 'pin', mask: 'size' }] },
    };
    expect(cli(['scrub', '-r', 'masks.cjs'], files, { input: 'pin=98765' }).out).to.equal('pin=5');
  });
});
