// The tables check themselves: each row has samples, and is the row that decides them. To add a row's samples:
//   a token family   fixtures/token-shapes.json
//   a name hint      samples/name-hints.ts
//   a look-alike     samples/look-alikes.ts
import { expect } from 'chai';
import shapes from '../../fixtures/token-shapes.json';
import { createMasker, mask } from '../../lib';
import { PRESETS } from '../../lib/config/presets';
import { INTRODUCED, MARKED, PREFIXED } from '../../lib/detectors/kinds/token-families';
import { SECRET_HINTS } from '../../lib/detectors/names/hints';
import { LOOK_ALIKES } from '../../lib/detectors/spare/look-alikes';
import { ALL } from '../../lib/regex/search/prefilter';
import { GateSet } from '../../lib/text/gates';
import { UNSCANNED } from '../../lib/text/scan';
import { lineOf } from '../support/logging';
import { samplesOf } from '../support/shapes';
import { LOOK_ALIKE_SAMPLES } from './samples/look-alikes';
import { HINT_SAMPLES } from './samples/name-hints';

/** Runs `action` while some properties of an object are replaced. */
function replacing(object, properties, action) {
  const originals = Object.fromEntries(Object.keys(properties).map((key) => [key, object[key]]));
  Object.assign(object, properties);
  try {
    return action();
  } finally {
    Object.assign(object, originals);
  }
}

const masker = createMasker();
for (let count = 0; count < 300; count++) masker.text('warming up');

const unmarked = (sample) => (typeof sample === 'string' ? sample.replace(/[‹›]/g, '') : sample);
const fourStars = (text) => text.replace(/\*+/g, '****');
const maskWarm = (input) => (typeof input === 'string' ? masker.text(input) : masker.value(input));

/** The masked text or data, which has to be the same with the prefilter, before it is built, and with no gates. */
function masked(input) {
  const warm = maskWarm(input);
  const withGates = (methods) => replacing(GateSet.prototype, methods, () => maskWarm(input));
  expect(withGates({ filterFor: () => undefined }), 'with a cold prefilter').to.eql(warm);
  expect(withGates({ scan: () => UNSCANNED, flagsOf: () => ALL }), 'with the gates open').to.eql(warm);
  return warm;
}

/** Checks a sample alone, in a logger's entry and, if it is data, as a text of JSON. */
function check(sample, isSecret) {
  const input = unmarked(sample);
  const logged = JSON.parse(lineOf([mask.json()], 'seen', { input })).input;
  if (typeof sample === 'string') {
    expect(sample.includes('‹'), 'has a marked secret').to.equal(isSecret);
    for (const output of [masked(input), logged])
      expect(fourStars(output)).to.equal(sample.replace(/‹[^›]*›/g, '****'));
    return;
  }
  const expected = isSecret ? { ...input, [Object.keys(input)[0]]: '****' } : input;
  expect(masked(input), 'as data').to.eql(expected);
  expect(logged, 'in a logger').to.eql(expected);
  expect(JSON.parse(masked(JSON.stringify(input))), 'as JSON').to.eql(expected);
}

/** A test for each sample of a table. `isOwn` checks that the row decides a sample of the kind `decided`. */
function checkTable(rows, samples, decided, isOwn) {
  it('have no samples without a row', () => expect(rows).to.include.members(Object.keys(samples)));
  for (const row of rows) {
    describe(row, () => {
      for (const kind of ['hide', 'leave']) {
        const own = samples[row]?.[kind] ?? [];
        it(`has a sample to ${kind}`, () => expect(own).to.not.have.length(0));
        for (const sample of own)
          it(`${kind}s ${JSON.stringify(sample).slice(0, 70)}`, () => {
            check(sample, kind === 'hide');
            if (kind === decided) isOwn(row, unmarked(sample));
          });
      }
    });
  }
}

/** Checks that each spelling of a name hides a value in text if it does so in data. */
function checkAlike(words, value) {
  const camelCase = words.replace(/ (.)/g, (_, letter) => letter.toUpperCase());
  const snakeCase = words.replaceAll(' ', '_');
  for (const name of new Set([camelCase, snakeCase, snakeCase.toUpperCase(), words.replaceAll(' ', '-')])) {
    const isHidden = masker.value({ [name]: value })[name] !== value;
    const text = `saw ${name}=${JSON.stringify(value)} today`;
    expect(masked(text) !== text, `${name} is ${isHidden ? 'hidden' : 'shown'} in data`).to.equal(isHidden);
  }
}

describe('the token families', () => {
  const whole = ([before, rest]) => new RegExp(before.source + rest.source);
  const rows = { ...PREFIXED, ...INTRODUCED };
  for (const [row, parts] of Object.entries(MARKED)) rows[row] = whole(parts);

  it('have no samples without a row', () =>
    expect(rows).to.include.keys([...new Set(shapes.flatMap(({ row }) => row ?? []))]));

  for (const [row, regex] of Object.entries(rows)) {
    it(`${row} hides its tokens, and leaves what comes close`, () => {
      const own = shapes.filter((sample) => sample.row === row);
      expect(own, 'its lines in fixtures/token-shapes.json').to.not.have.length(0);
      for (const { shape, leave } of own) {
        for (const token of samplesOf(shape, 3)) {
          const match = regex.exec(token);
          expect(match, `the row's match in ${token}`).to.not.equal(null);
          // No other word on the line is long enough to open a gate.
          const output = fourStars(masked(`saw ${token} ok`));
          const secret = match[1] ?? match[0];
          expect(output).to.be.oneOf([`saw ${token.replace(secret, '****')} ok`, 'saw **** ok']);
        }
        expect(leave, 'a shape to leave').to.be.a('string');
        for (const text of samplesOf(leave, 2)) expect(masked(`saw ${text} ok`)).to.equal(`saw ${text} ok`);
      }
    });
  }
});

describe('the name hints', () => {
  const rows = SECRET_HINTS.map(({ name }) => name);
  checkTable(rows, HINT_SAMPLES, 'hide', (row, input) => {
    const line = typeof input === 'string' ? input : JSON.stringify(input);
    expect(masker.explain(line).map(({ rule }) => rule)).to.eql([`field ${row}`]);
  });

  /** Names that fit a hint, made from its regex without the assertions. */
  function namesOf({ words }) {
    let source = words.source.slice('(?<=(?:^| )'.length, -1).replaceAll('\\w+', 'shop');
    source = source.replace(/\(\?(?:!|<=)(?:[^()]|\([^()]*\))*\)|\^/g, '').replaceAll('\\d+', '2');
    return [...new Set(samplesOf(source.replaceAll('\\s', ' '), 150))];
  }

  // A hint without endings needs the members beside its name, so it is for data and JSON only.
  for (const hint of SECRET_HINTS.filter(({ endings }) => endings.length)) {
    it(`judge the names of "${hint.name}" alike in data and in text`, () => {
      const [value] = Object.values(HINT_SAMPLES[hint.name].hide[0]);
      for (const words of namesOf(hint)) checkAlike(words, value);
    });
  }
});

describe('the field names of the defaults', () => {
  it('are hidden alike in data and in text', () => {
    for (const field of PRESETS.defaults.fields) {
      const name = field.replace('*', 'shop_');
      check({ [name]: 'Harbor7-lamp' }, true);
      check(`saw ${name}=‹Harbor7-lamp›`, true);
    }
  });
});

describe('the look-alikes', () => {
  checkTable(Object.keys(LOOK_ALIKES), LOOK_ALIKE_SAMPLES, 'leave', (row, input) => {
    const output = replacing(LOOK_ALIKES[row], { fits: () => false }, () => maskWarm(input));
    expect(output, 'without its row').to.not.eql(input);
  });
});
