// java-answers.spec.ts asks the masker. This asks real loggers, which have been wrong where the masker was right.
import { expect } from 'chai';
import fc from 'fast-check';
import { format } from 'winston';
import { createMasker, mask, maskLogger, replace } from 'winston-mask';
import { readJson } from '../support/files';
import { inEachWiring } from '../support/line-wirings';
import { capture, lineOf } from '../support/logging';

const { combine, errors, json, printf, simple } = format;
const LEAD = 'info: ';
const RUNS = { numRuns: Number(process.env.FUZZ_RUNS ?? 150), seed: Number(process.env.FUZZ_SEED ?? 30) };

/** A Logback layout leaves the last line end to the transport. */
const withoutEnd = (line) => line.replace(/[\r\n]+$/, '');

function expectLines(policy, messages, masked, lead = '') {
  const log = inEachWiring(policy, lead);
  for (const message of messages.filter(Boolean)) {
    const expected = masked(lead + message);
    // The fields have no lead, so `^` matches there. The corner cases below cover that.
    if (expected !== lead + masked(message)) continue;
    for (const { wiring, line, isLineFirst } of log(message)) {
      // A pattern for escaped JSON hides a field that the line does not match.
      if (!isLineFirst && expected === lead + message && /\\\\/.test(policy.patterns)) continue;
      expect(withoutEnd(line), `${wiring}: ${JSON.stringify(message)}`).to.equal(withoutEnd(expected));
    }
  }
}

describe("Java's answers, in each wiring", () => {
  const vectors = [
    ...readJson('java', 'mask.json').map((one) => ({ ...one, policy: { patterns: one.patterns } })),
    ...readJson('java', 'replace.json').map(({ regex, replacement, ...one }) => ({
      ...one,
      policy: { replace: { regex, replacement } },
    })),
  ];
  for (const { id, policy, input, expected } of vectors.filter(({ refused, loose }) => !refused && !loose)) {
    it(id, () => {
      const { text } = createMasker(policy);
      expect(text(input)).to.equal(expected);
      for (const lead of ['', LEAD]) expectLines(policy, [input], text, lead);
    });
  }
});

describe('fuzz: a logger beside the plain regex', () => {
  const joined = (...parts) => fc.tuple(...parts).map((all) => all.join(''));
  const name = fc.constantFrom('pin', 'seat', 'Auth');
  const label = joined(name, fc.constantFrom(': ', '=', '[:=]', '\\s*[:=]\\s*', ': "', '="'));
  const value = fc.constantFrom(
    ...['\\S+', '.+', '.*', '\\w+', '\\d\\S+', '[^,]+', '[^\\s,}]+', '[^"]*', '\\d{2}', '.+?(?=[,;])'],
  );
  const member = joined(
    fc.oneof(name, fc.constant('row')),
    fc.constantFrom(': ', '=', ':'),
    fc.constantFrom('12', '4711', 'a7Kq', '"b 9"', 'C:\\tmp', 'C:\\new'),
    fc.constantFrom(' ', ', ', '; ', '\n', '\r\n', '\t', '\n    at '),
  );
  const message = fc.array(member, { minLength: 1, maxLength: 5 }).map((all) => `${all.join('')}end`);
  const messages = fc.array(message, { minLength: 6, maxLength: 6 });
  const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
  const patterns = some(fc.tuple(label, value).map(([before, inner]) => `${before}(${inner})`));
  const rules = some(
    fc.record({
      regex: fc.tuple(label, value).map(([before, inner]) => `(${before})${inner}`),
      replacement: fc.constantFrom('$1?', '$1[hidden]', '<$&>', 'gone'),
    }),
  );

  const starred = (sources) => (line) => {
    const chars = line.split('');
    for (const { indices } of line.matchAll(new RegExp(sources.join('|'), 'dgm')))
      for (const [start, end] of indices.slice(1).filter(Boolean)) chars.fill('*', start, end);
    return chars.join('');
  };
  const replaced = (list) => (line) =>
    list.reduce((text, { regex, replacement }) => text.replaceAll(new RegExp(regex, 'g'), replacement), line);

  it('stars the groups of the joined patterns', () => {
    fc.assert(
      fc.property(patterns, messages, (list, all) =>
        expectLines({ patterns: list }, all, starred(list), LEAD),
      ),
      RUNS,
    );
  });

  it('replaces as replaceAll does', () => {
    fc.assert(
      fc.property(rules, messages, (list, all) => expectLines({ replace: list }, all, replaced(list), LEAD)),
      RUNS,
    );
  });

  it('hides in a JSON line all that a search of that line alone would', () => {
    const shownOf = (line) => JSON.parse(line).message.replaceAll('*', '');
    const isPartOf = (part, whole) =>
      new RegExp([...part].map((char) => `\\u{${char.codePointAt(0).toString(16)}}`).join('[^]*?'), 'u').test(
        whole,
      );
    fc.assert(
      fc.property(patterns, message, (list, text) => {
        // In a line that is written from masked fields, the stars would keep `\d` from matching.
        fc.pre(list.every((source) => /[:"]/.test(source) || !source.includes('\\d\\S')));
        const policy = { patterns: list };
        const alone = createMasker(policy).text(JSON.stringify({ level: 'info', message: text }));
        for (const formats of [[mask.json(policy)], [json(), mask(policy)], [mask(policy), json()]]) {
          const line = lineOf(formats, text);
          expect(isPartOf(shownOf(line), shownOf(alone)), `${line} beside ${alone}`).to.equal(true);
        }
      }),
      RUNS,
    );
  });
});

describe('a regex reads a text once', () => {
  const linesOf = (policy, message, lead, trail) => [
    ...new Set(inEachWiring(policy, lead, trail)(message).map(({ line }) => line)),
  ];

  it('keeps every frame of a real stack', () => {
    const error = new Error('Auth: abc pin=12');
    const stack = printf((info) => info.stack);
    for (const [policy, head] of [
      [{ patterns: ['Auth: (.+)'] }, 'Error: Auth: **********'],
      [{ replace: { regex: 'pin[:=]\\S+', replacement: 'pin=?' } }, 'Error: Auth: abc pin=?'],
    ]) {
      const whole = capture([errors({ stack: true }), json()], { transport: { format: stack } });
      maskLogger(whole.logger, policy);
      const loggers = [
        whole,
        capture([errors({ stack: true }), stack, mask(policy)]),
        capture([errors({ stack: true }), mask(policy), stack]),
        capture([mask({ ...policy, layout: combine(errors({ stack: true }), stack) })]),
      ];
      for (const { logger, lines, entries } of loggers) {
        logger.error(error);
        expect([lines[0], entries[0].stack]).to.deep.equal(Array(2).fill(error.stack.replace(/.*/, head)));
      }
    }
  });

  it('goes on into the text after a value, as Logback does', () => {
    expect(linesOf({ patterns: ['Auth: (.+)'] }, 'Auth: abc', LEAD, ' 7ms')).to.deep.equal([
      'info: Auth: *******',
    ]);
    const rule = { regex: '(Auth: ).+', replacement: '<$1?>' };
    expect(linesOf({ replace: rule }, 'Auth: abc', LEAD, ' 7ms')).to.deep.equal(['info: <Auth: ?>']);
  });

  it('still finds in a masked value what needs the text before it', () => {
    const policy = { patterns: ['(?<=user=)(\\w+)', 'pin=(\\d+)'] };
    expect(linesOf(policy, 'annie pin=12', 'user=')).to.deep.equal(['user=***** pin=**']);
  });

  it('replaces once in an argument', () => {
    const { logger, lines } = capture([format.splat(), simple()]);
    maskLogger(logger, { replace: { regex: '(\\d{4})\\d{4}', replacement: '$1' } });
    logger.info('n %s', '1111222233334444');
    expect(lines).to.deep.equal(['info: n 11113333']);
  });

  it('leaves the escapes that a format writes for a value in which it has replaced', () => {
    const line = lineOf([replace(/\\/, '/'), simple()], 'm', { at: 'C:\\a\n"b"' });
    expect(line).to.equal('info: m {"at":"C:/a\\n\\"b\\""}');
  });

  it('keeps the frames of a stack in a JSON line, under a replacement', () => {
    const policy = { replace: { regex: 'pin[:=].+', replacement: 'pin=?' } };
    const { stack } = new Error('pin=12');
    for (const formats of [[mask.json(policy)], [json(), mask(policy)], [mask(policy), json()]])
      expect(JSON.parse(lineOf(formats, '', { stack })).stack).to.equal(stack.replace('12', '?'));
  });

  it("lets no rule that names a list's key keep another rule from an item", () => {
    const policy = {
      replace: [
        { regex: /("b":")\w+/, replacement: '$1x' },
        { regex: /pin \w+/, replacement: 'pin' },
      ],
    };
    for (const formats of [[mask.json(policy)], [json(), mask(policy)], [mask(policy), json()]])
      expect(lineOf(formats, 'm', { b: ['pin Zq7hunter2Xy'] })).to.not.contain('Zq7');
    expect(lineOf([mask.json({ patterns: ['"b":"(.*?)"'] })], 'm', { b: ['a: 1'] })).to.contain('["****"]');
  });

  it('inserts a text once', () => {
    expect(lineOf([simple(), replace(/$/, '.')], 'done', { step: 'a' })).to.equal('info: done {"step":"a"}.');
  });

  it('runs over the escapes of a JSON line, and not over the line breaks of its fields', () => {
    const policy = { patterns: ['pin: (\\d\\S+)'] };
    for (const formats of [[mask.json(policy)], [json(), mask(policy)], [mask(policy), json()]]) {
      const { logger, lines, entries } = capture(formats);
      logger.info('pin: 12\nrow 4');
      expect(lines[0]).to.equal('{"level":"info","message":"pin: ******* 4"}');
      expect(entries[0].message).to.equal('pin: **\nrow 4');
    }
  });

  it('applies a replacement once in a JSON line', () => {
    const policy = { replace: { regex: 'id:\\S+', replacement: '<$0>' } };
    for (const formats of [[mask.json(policy)], [json(), mask(policy)], [mask(policy), json()]])
      expect(JSON.parse(lineOf(formats, 'a id:7\nb id:8')).message).to.equal('a <id:7>\nb <id:8>');
  });

  for (const [kind, patterns, value, hidden] of [
    ['names a key', ['"note":"(.*?)"', '(\\w+)@'], 'ann@example.com\nok', '*'.repeat(18)],
    ['is anchored', ['^(\\d{9})$'], '900112222', '*********'],
    ['is for escaped JSON', ['\\\\"pw\\\\":\\\\"(\\w+)'], 'sent {"pw":"plum"}', 'sent {"pw":"****"}'],
  ]) {
    it(`hides the field of a pattern that ${kind}`, () => {
      const text = printf(({ note }) => `note=${note}`);
      for (const formats of [
        [text, mask({ patterns })],
        [mask({ patterns }), text],
      ]) {
        const { logger, lines, entries } = capture(formats);
        logger.info('', { note: value });
        for (const shown of [lines[0].slice(5), entries[0].note])
          expect(shown.replace(/\*+/g, '*')).to.equal(hidden.replace(/\*+/g, '*'));
      }
    });
  }
});
