import { expect } from 'chai';
import { createKeyring } from 'winston-mask/crypto';
import { cli } from '../support/cli';
import { keyOf } from '../support/samples';

describe('winston-mask reveal', () => {
  const env = { KEY: `new:${keyOf(2)},old:${keyOf(1)}` };
  const files = { 'masking.json': { fields: [{ name: 'name', mask: [{ token: { keyEnv: 'KEY' } }] }] } };

  it('restores what scrub turned into tokens, in text and in JSON however deep', () => {
    const inner = { name: 'Jo "Ace"\n张' };
    const input = [
      'name=alice ok',
      JSON.stringify(inner),
      JSON.stringify({ body: JSON.stringify(inner) }),
      '',
    ].join('\r\n');
    const { out } = cli(['scrub'], files, { input, env });
    expect(out).to.not.match(/alice|Ace/);
    expect(cli(['reveal'], files, { input: out, env })).to.include({ out: input, status: 0 });
  });

  it('opens tokens of an older key, and leaves those that it cannot open', () => {
    const [old, foreign] = [1, 3].map((byte) => createKeyring({ keys: { old: keyOf(byte) } }).token('bob'));
    const { out, err, status } = cli(
      ['reveal', '--key-env', 'KEY'],
      {},
      { input: `${old}x ${foreign}`, env },
    );
    expect([out, status]).to.deep.equal([`bobx ${foreign}`, 1]);
    expect(err).to.contain('left 1 token');
  });

  it('needs a key', () => {
    expect([cli(['reveal']).status, cli(['reveal'], files).status]).to.deep.equal([2, 2]);
  });
});
