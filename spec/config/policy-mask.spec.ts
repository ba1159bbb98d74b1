import { expect } from 'chai';
import fc from 'fast-check';
import { format } from 'winston';
import * as product from 'winston-mask';
import { createKeyring } from 'winston-mask/crypto';
import { maskResults } from 'winston-mask/kysely';
import { SECRET } from '../support/call-scope';
import { secretCall } from '../support/calls';
import { cli } from '../support/cli';
import { closeDatabase, connect, resetDatabase } from '../support/database';
import { folderWith } from '../support/files';
import { WIRINGS as FINALIZERS, logged } from '../support/finalizers';
import { capture, lineOf } from '../support/logging';
import { keyOf, runs } from '../support/samples';
import { SERVERS, closeServers } from '../support/servers';
import { table } from '../support/text-table';
import { WIRINGS, maskedBy } from '../support/wirings';

const { ConfigError, createMasker, markSensitive, mask, registerSecret } = product;
const LABEL = '[REDACTED]';
const labelled = { mask: { text: LABEL } };
const hashed = { mask: { hash: { keyEnv: 'POLICY_MASK_KEY' } } };
const KEYS = `k1:${keyOf(1)}`;

class Member {
  nick = 'Heron5252';
  code = '4711';
}
markSensitive(Member, { nick: true, code: { keepEnd: 1 } });

describe("a policy's mask", () => {
  beforeEach(() => void (process.env.POLICY_MASK_KEY = KEYS));
  afterEach(() => void delete process.env.POLICY_MASK_KEY);

  describe('in text', () => {
    const masker = createMasker({
      ...labelled,
      extends: ['defaults'],
      patterns: [String.raw`seat=(\d+)`, String.raw`row (\d+ ann)`],
      paths: ['owner.name'],
      values: ['Heron5252'],
      detect: [{ regex: String.raw`ORD-\d+` }],
      fields: [
        { name: 'card', mask: { keepEnd: 2 } },
        { name: 'pageToken', mask: 'none' },
      ],
      replace: { regex: 'Oakby', replacement: 'a town' },
    });
    table(masker, [
      ['seat=12 token=abc', 'seat=[REDACTED] token=[REDACTED]'],
      ['ann@example.com sent Heron5252 for ORD-7', '[REDACTED] sent [REDACTED] for [REDACTED]'],
      ['{"owner":{"name":7},"note":"seat=1"}', '{"owner":{"name":"[REDACTED]"},"note":"seat=[REDACTED]"}'],
      ['card=4711 pageToken=abc in Oakby', 'card=**11 pageToken=abc in a town'],
      ['row 12 ann@example.com left', 'row [REDACTED] left'],
    ]);
  });

  it('keeps the defaults if it is the only key', () =>
    expect(createMasker(labelled).value({ password: { a: 1 }, id: 1 })).to.deep.equal({
      password: LABEL,
      id: 1,
    }));

  it('holds for class marks and registered secrets, in this policy alone', () => {
    const forget = registerSecret('Plover7788');
    const data = { member: new Member(), note: 'sent Plover7788' };
    const results = [labelled, {}].map((policy) => JSON.stringify(createMasker(policy).value(data)));
    forget();
    expect(results).to.deep.equal([
      '{"member":{"nick":"[REDACTED]","code":"***1"},"note":"sent [REDACTED]"}',
      '{"member":{"nick":"****","code":"***1"},"note":"sent ****"}',
    ]);
  });

  it('comes from the last layer that sets it, for the rules of all layers', () => {
    const folder = folderWith({ 'base.json': JSON.stringify({ ...labelled, fields: ['pin'] }) });
    const base = `${folder}/base.json`;
    const env = { [process.env.NODE_ENV ?? '']: { mask: { text: 'by env' } } };
    expect(createMasker({ extends: base }).text('pin=1')).to.equal('pin=[REDACTED]');
    expect(createMasker({ extends: base, mask: 'stars' }).text('pin=1')).to.equal('pin=*');
    expect(createMasker({ extends: base, env }).text('pin=1')).to.equal('pin=by env');
    const { logger, lines } = capture([
      format.simple(),
      mask({ extends: base, levels: { debug: { mask: 'stars' } } }),
    ]);
    logger.info('pin=1').debug('pin=1');
    expect(lines).to.deep.equal(['info: pin=[REDACTED]', 'debug: pin=*']);
  });

  it('is refused if it is "none", or a bare text', () => {
    for (const none of ['none', { use: 'none' }, [{ if: 'email', use: 'email' }, 'none']])
      expect(() => createMasker({ mask: none })).to.throw(ConfigError, 'would switch masking off');
    expect(() => createMasker({ mask: LABEL })).to.throw(ConfigError, '{ "text": "[REDACTED]" }');
  });

  it('gives what the same mask gives on each rule', () => {
    const data = { pin: 123456, box: { a: 1 }, body: 'my pin=998877', note: 'seat=12345 ann@example.com' };
    for (const spec of [
      { keepEnd: 3 },
      { char: '#' },
      hashed.mask,
      'remove',
      'typed',
      (value) => `<${typeof value}>`,
    ]) {
      const rulesWith = (own) => ({
        fields: [{ name: ['pin', 'box', 'body'], mask: own }],
        patterns: [{ regex: String.raw`seat=(\d+)`, mask: own }],
        detect: [{ type: 'email', mask: own }],
      });
      const [wide, each] = [
        createMasker({ ...rulesWith(undefined), mask: spec }),
        createMasker(rulesWith(spec)),
      ];
      expect(wide.value(data)).to.deep.equal(each.value(data));
      expect(wide.text(JSON.stringify(data))).to.equal(each.text(JSON.stringify(data)));
    }
  });

  it('shows no part of finds that overlap, or of an unlisted field with its own mask', () => {
    const partly = { mask: { keepEnd: 3 } };
    const overlapping = { ...partly, patterns: [String.raw`row (\d+ ann)`], detect: ['email'] };
    expect(createMasker(overlapping).text('row 1 ann@example.com')).to.equal(`row ${'*'.repeat(17)}`);
    const { value } = createMasker({ ...partly, only: [], fields: [{ name: 'pin', mask: 'remove' }] });
    expect(value({ pin: '123456', city: 'Oakby' })).to.deep.equal({ pin: '****', city: '**kby' });
  });

  it('leaves its own label alone, and reports nothing for it', () => {
    const line = 'password=abc, Authorization: Bearer abc123def456ghi789, redis://app:s3cr3tPw@example.com/0';
    for (const text of [LABEL, 'NOT SHOWN', '<gone>']) {
      const events = [];
      const once = createMasker({ mask: { text } }).text(line);
      expect(createMasker({ mask: { text }, onMask: (event) => events.push(event) }).text(once)).to.equal(
        once,
      );
      expect(events).to.deep.equal([]);
    }
  });

  it('hides a secret that stands next to its label', () =>
    expect(createMasker(labelled).text('password=[REDACTED]hunter2')).to.equal('password=[REDACTED]'));

  it('makes two policies differ', () => {
    const formats = [mask(hashed), format.json(), mask({ mask: { text: '[GONE]' } })];
    expect(JSON.parse(lineOf(formats, 'in', { password: 'abc' })).password).to.equal('[GONE]');
  });

  for (const [name, wire] of Object.entries(FINALIZERS)) {
    it(`stands for unlisted arguments and fields: ${name}`, () => {
      const { line } = logged(wire, { ...labelled, only: [] }, 'paid %d to %s', 4711, 'Oakby');
      expect(line).to.include('paid [REDACTED] to [REDACTED]').and.not.include('*');
    });

    it(`is text, whatever it holds: ${name}`, () => {
      const text = '"$&" $1 \\';
      const { line } = logged(wire, { mask: { text } }, 'to ann@example.com', {
        pin: 4711,
        n: 4111111111111111,
      });
      expect(line).to.not.match(/ann@|4711|4111/);
      expect(line.split('$&')).to.have.length(4);
      if (line.startsWith('{"'))
        expect(JSON.stringify(JSON.parse(line))).to.include(JSON.stringify(`to ${text}`));
    });
  }

  it('adds no token to a template', () => {
    for (const only of [undefined, []]) {
      const formats = [mask({ mask: { text: '%s' }, only }), format.splat(), format.simple()];
      expect(lineOf(formats, 'token=abc pin=%d', 4711)).to.equal('info: token=%s pin=%s');
    }
  });

  it('stands for the parts of an object in a line that was rendered earlier', () => {
    const render = format.printf(({ credentials }) => `as ${credentials.login}`);
    expect(lineOf([render, mask(labelled)], 'in', { credentials: { login: 'Heron5252' } })).to.equal(
      'as [REDACTED]',
    );
  });

  it('holds for %mask and %enc in a layout', () => {
    const layout = product.patternLayout({ pattern: '%mask(%m)', policy: labelled });
    expect(lineOf([layout], 'token=abc')).to.equal('token=[REDACTED]');
    const encoded = mask({ mask: { text: '<not shown>' }, layout: '%enc{%X}{HTML}', dialect: 'log4j2' });
    expect(lineOf([encoded], 'in', { token: 'abc' })).to.equal('{token=&lt;not shown&gt;}');
  });

  for (const [name, wiring] of Object.entries(WIRINGS)) {
    it(`takes the place of all stars, and is counted as often: ${name} (fuzz)`, async () => {
      const counts = [0, 0];
      const [starred, withLabel] = ['****', LABEL].map((text, at) =>
        maskedBy(product, { mask: { text }, onMask: () => counts[at]++ }),
      );
      const rules = fc.constantFrom('none', 'only', 'overlap', 'replace', 'exemption');
      const property = fc.asyncProperty(wiring, rules, secretCall, async (wired, extra, call) => {
        counts.fill(0);
        const [before, after] = [starred, withLabel].map((run) =>
          run({ ...wired, rules: extra }, call).lines.join(),
        );
        await new Promise(setImmediate);
        // util.inspect numbers cycles with a star.
        expect(after).to.not.match(/\*(?!\d)/);
        expect(after.includes(SECRET)).to.equal(before.includes(SECRET));
        expect(counts[1]).to.equal(counts[0]);
      });
      await fc.assert(property, runs(100));
    });
  }

  describe('outside logs', () => {
    after(closeServers);
    after(closeDatabase);

    for (const [name, start] of Object.entries(SERVERS)) {
      it(`holds in a response: ${name}`, async () => {
        const body = { member: new Member(), token: 'abc' };
        const route = (app) => app.get('/', (_request, reply) => void reply.send(body));
        const get = await start(route, labelled);
        expect((await get()).json()).to.deep.equal({ member: { nick: LABEL, code: '***1' }, token: LABEL });
      });
    }

    it('holds in the result of a query', async () => {
      await resetDatabase();
      const db = connect(maskResults({ ...labelled, fields: ['phone'] }));
      await db.insertInto('users').values({ name: 'Ann', phone: '13812345678' }).execute();
      expect(await db.selectFrom('users').select('phone as tel').execute()).to.deep.equal([{ tel: LABEL }]);
    });
  });

  describe('in the command', () => {
    const run = (args, policy, input) => cli(args, { 'masking.json': JSON.stringify(policy) }, { input }).out;

    it('is written by scrub and explain', () => {
      expect(run(['scrub'], labelled, 'token=abc\n')).to.equal('token=[REDACTED]\n');
      expect(run(['explain', 'token=abc'], labelled)).to.include('token=[REDACTED]');
    });

    it('gives reveal its key', () => {
      const policy = { mask: { token: { keyEnv: 'POLICY_MASK_KEY' } } };
      const files = { 'masking.json': JSON.stringify(policy) };
      const line = `token=${createKeyring({ keys: { k1: keyOf(1) } }).token('abc')}\n`;
      const env = { POLICY_MASK_KEY: KEYS };
      expect(cli(['scrub'], files, { input: 'token=abc\n', env }).out).to.equal(line);
      expect(cli(['reveal'], files, { input: line, env }).out).to.equal('token=abc\n');
    });

    it('holds for a pattern that spans the cells of a table, and masks no cell twice', () => {
      const patterns = [String.raw`,VIP,(\d+)`, String.raw`seat=([^,]+)`];
      const log = 'name,kind,number,note\nann,VIP,4711,seat=12\n';
      for (const policy of [labelled, hashed, { mask: { keepEnd: 1 } }]) {
        const { pin, seat } = createMasker({ ...policy, fields: ['pin', 'seat'] }).value({
          pin: '4711',
          seat: '12',
        });
        const files = { 'masking.json': JSON.stringify({ ...policy, patterns }), 'a.csv': log };
        const { out } = cli(['scrub', 'a.csv'], files, { env: { POLICY_MASK_KEY: KEYS } });
        expect(out).to.equal(`name,kind,number,note\nann,VIP,${pin},seat=${seat}\n`);
      }
    });
  });
});
