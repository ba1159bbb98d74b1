import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import Fastify from 'fastify';
import { ConfigError, createMasker, loadConfig, mask, patternLayout } from 'winston-mask';
import { maskResponses } from 'winston-mask/fastify';
import { describeFixtures } from 'winston-mask/testing';
import { cli } from '../support/cli';
import { folderWith } from '../support/files';
import { lineOf } from '../support/logging';

describe('the name of a policy file', () => {
  const folder = folderWith({
    'my #1/masking.yml': 'extends: base.json',
    'my #1/base.json': { fields: ['seat'] },
    'logs/a.log': 'seat=12',
    'logs/a.masked.log': 'seat=****',
  });
  const url = pathToFileURL(join(folder, 'my #1/masking.yml'));

  for (const [form, file] of Object.entries({ 'a URL': url, 'the text of a URL': url.href })) {
    it(`may be ${form}, wherever a policy is taken`, () => {
      const inLevel = Object.freeze({ levels: Object.freeze({ info: Object.freeze({ extends: [file] }) }) });
      const formats = [
        mask(file),
        mask.json(file),
        mask(loadConfig(file)),
        mask({ extends: file }),
        mask({ extends: ['secrets', file] }),
        mask(inLevel),
        patternLayout({ pattern: '%mask(%m)', policy: file }),
      ];
      for (const format of formats) expect(lineOf([format], 'seat=12')).to.contain('seat=****');
      expect(createMasker(file).text('seat=12')).to.equal('seat=****');
    });
  }

  describeFixtures(pathToFileURL(join(folder, 'logs')), url);

  it('is read once, though each response makes a new URL of it', async () => {
    const file = join(folderWith({ 'a.json': { fields: ['seat'] } }), 'a.json');
    const app = Fastify();
    await app.register(maskResponses(() => pathToFileURL(file)));
    app.get('/', async () => ({ seat: '12' }));
    const first = await app.inject('/');
    rmSync(file);
    expect([first.body, (await app.inject('/')).body]).to.deep.equal(Array(2).fill('{"seat":"****"}'));
  });

  it('is refused if it is another URL, which is not quoted', () => {
    const other = 'https://ann:hunter2@example.com/masking.json';
    for (const policy of [other, new URL(other), { extends: [new URL(other)] }])
      expect(() => mask(policy))
        .to.throw(ConfigError, /only a file: URL.*https:/)
        .with.property('message')
        .that.does.not.contain('hunter2');
  });

  it('is refused if it is a preset, unless a file has that name', () => {
    expect(() => mask('defaults')).to.throw(ConfigError, '{ "extends": ["defaults"] }');
    const run = (files) => cli(['scrub', '-c', 'secrets'], files, { input: 'seat=12' });
    expect(run({ secrets: { fields: ['seat'] } }).out).to.equal('seat=****');
    expect(run({ 'secrets/a.txt': '' }).err).to.contain('is a preset');
  });

  it('is refused if it is the text of a policy', () =>
    expect(() => mask('{"values":["hunter2"]}')).to.throw(ConfigError, /^this is the text of a policy/));
});
