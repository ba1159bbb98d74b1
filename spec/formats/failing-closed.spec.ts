import { spawnSync } from 'node:child_process';
import { expect } from 'chai';
import winston from 'winston';
import { MaskError, createMasker, mask } from 'winston-mask';
import { needDist, onDist } from '../support/dist';
import { root } from '../support/files';
import { capture } from '../support/logging';
import { PATTERNS } from '../support/samples';

const SECRET = 'zq7hunterxv9kd';
const fail = () => {
  throw new Error(`failed on ${SECRET}`);
};
const nest = (depth) => Array.from({ length: depth }).reduce((inner) => ({ inner }), { password: SECRET });
const revoked = () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
};

describe('what cannot be masked', () => {
  const cases = {
    'an exponential pattern': [
      'timeout',
      { patterns: ['id=((?:\\w+\\s?)+);'], limits: { timeoutMs: 20 } },
      `id=${SECRET.repeat(5)}  ;`,
    ],
    'too long a text': ['lineLength', { limits: { lineLength: 500 } }, SECRET.repeat(50)],
    'too deep an object': ['depth', {}, nest(10_000)],
    'a getter that throws': [
      'unreadable',
      {},
      Object.defineProperty({}, 'broken', { get: fail, enumerable: true }),
    ],
    'a toJSON that throws': ['unreadable', {}, { toJSON: fail }],
    'a revoked Proxy': ['unreadable', {}, revoked()],
    'a mask that throws': ['maskFailed', { fields: [{ name: 'bad', mask: fail }] }, SECRET],
    'a validator that throws': ['maskFailed', { detect: [{ regex: 'zq\\w+', validate: fail }] }, SECRET],
  };
  it('keeps its line end, so that the next record stays whole', () => {
    const { text } = createMasker({ limits: { lineLength: 50 }, onError() {} });
    expect(text(`{"msg":"${SECRET.repeat(5)}"}\n`)).to.match(/^\{"msg":"\[withheld.*"\}\n$/);
    expect(text(`${SECRET.repeat(5)}\r\n`)).to.match(/^\[withheld.*\]\r\n$/);
  });

  for (const [cause, [code, policy, bad]] of Object.entries(cases)) {
    it(`is withheld, alone, for ${cause}`, () => {
      const errors = [];
      const { logger, lines } = capture([
        mask({ ...policy, onError: (error) => errors.push(error) }),
        winston.format.json(),
      ]);
      logger.warn('first', { bad, good: 'kept' }).info('next');
      expect(JSON.parse(lines[0])).to.include({ level: 'warn', message: 'first', good: 'kept' });
      expect(errors[0]).to.be.instanceOf(MaskError).and.include({ code });
      expect(lines[0]).to.contain(errors[0].placeholder);
      expect(lines[0] + errors.map(({ stack }) => stack)).to.not.contain(SECRET);
      expect(lines[1]).to.equal('{"level":"info","message":"next"}');
    });
  }

  it('shares one time budget among the fields of a call', () => {
    const masker = createMasker({ patterns: ['^((a+)+)$'], limits: { timeoutMs: 20 }, onError() {} });
    // With a budget for each, this would outlast the test's own timeout.
    const masked = masker.value(Array.from({ length: 10_000 }, (_, at) => `${'a'.repeat(50)}!${at}`));
    expect([...new Set(masked)]).to.deep.equal(['[withheld: out of time (patterns[0])]']);
  });

  it('gives one process warning for each cause, when there is no onError', () => {
    const script = `const { value } = require('winston-mask').createMasker();
      for (let i = 0; i < 3; i++) value({ get a() { throw new Error('${SECRET}'); } });`;
    const { stderr } = spawnSync(process.execPath, { cwd: root, input: script, encoding: 'utf8' });
    expect(stderr.match(/MaskWarning/g)).to.have.length(1);
    expect(stderr).to.not.contain(SECRET);
  });
});

/** It runs the built package, since the bundler has dropped code that only releases memory. */
function bytesPrintedBy(input) {
  needDist();
  return parseInt(spawnSync(process.execPath, ['--expose-gc'], { cwd: root, env: onDist, input }).stdout);
}

describe('huge input', () => {
  // A quadratic scanner would need hours for these, and a timeout would withhold the line.
  for (const unit of [
    '0123456789abcdef',
    '7',
    '1.',
    '1 ',
    'a@',
    'a.',
    'eyJ-',
    'a://b:',
    'Bearer ',
    'password=',
    '"token":[',
    '\\',
    '<pin>',
    '::1',
    'ghp_',
    '://a:a@',
  ]) {
    it(`is searched whole, for a megabyte of ${unit}`, () => {
      const line = `bob@example.com ${unit.repeat(2 ** 20 / unit.length)}`;
      for (const policy of [{ extends: ['defaults', 'personal'] }, { patterns: PATTERNS }])
        expect(createMasker(policy).text(line).slice(0, 16)).to.equal(`${'*'.repeat(15)} `);
    });
  }

  it('leaves neither its keys nor its values in memory', () => {
    const script = `const masker = require('winston-mask').createMasker();
      const used = () => (gc(), process.memoryUsage().heapUsed);
      const before = used();
      for (let i = 0; i < 2e5; i++) masker.value({ ['request-key-' + i]: i });
      for (let i = 0; i < 50; i++) masker.text('word '.repeat(1e5) + 'some_long_name_' + 'x'.repeat(i) + '_token=abc');
      console.log(used() - before, masker.text(''));`;
    expect(bytesPrintedBy(script)).to.be.below(4e6);
  });

  it('does not keep the last long text', () => {
    const script = `const { text } = require('winston-mask').createMasker({ patterns: ['pin=(\\\\d+)'] });
      const used = () => (gc(), process.memoryUsage().heapUsed);
      const before = used();
      void text('word '.repeat(1e6) + 'pin=1').length;
      console.log(used() - before);`;
    expect(bytesPrintedBy(script)).to.be.below(1e6);
  });
});
