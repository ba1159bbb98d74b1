import { stripVTControlCharacters } from 'node:util';
import colors from '@colors/colors/safe';
import { expect } from 'chai';
import { SPLAT } from 'triple-beam';
import winston from 'winston';
import { mask } from 'winston-mask';
import { stringify } from '../../lib/stringify/stringify';
import scenarios from '../support/leak-scenarios';
import { capture } from '../support/logging';

const { colorize, combine, errors, json, prettyPrint, simple, splat } = winston.format;
const usual = () => [errors({ stack: true, cause: true }), splat()];

/** Each puts the mask, or nothing, in its place. */
const WIRINGS = {
  'after json()': (it) => ({ formats: [...usual(), json(), ...it], isJson: true }),
  'before json()': (it) => ({ formats: [...usual(), ...it, json()], isJson: true }),
  'before everything': (it) => ({ formats: [...it, ...usual(), json()], isJson: true }),
  twice: (it) => ({ formats: [...it, ...usual(), json(), ...it], isJson: true }),
  'on the transport': (it) => ({ formats: usual(), format: combine(json(), ...it), isJson: true }),
  'before a transport that sends the fields': (it) => ({
    formats: [...usual(), json(), ...it],
    sendsFields: true,
  }),
  'before a transport with its own format': (it) => ({
    formats: [...usual(), json(), ...it],
    format: simple(),
  }),
  'after colours': (it) => ({ formats: [...usual(), colorize({ all: true }), simple(), ...it] }),
  'after prettyPrint()': (it) => ({
    formats: [...usual(), prettyPrint({ colorize: true, depth: 20 }), ...it],
    inspects: true,
  }),
};

const last = (more) => (it) => ({ formats: [...usual(), ...it], ...more });
const asJson = (wire) => ({ wire, make: (config) => mask.json(config), plain: [json()] });
const asLayout = (layout, wire) => ({ wire, make: (config) => mask({ ...config, layout }), plain: [layout] });

/** `make` gives the format under test, and `plain` is what stands there without it. */
const SETUPS = {
  ...Object.fromEntries(
    Object.entries(WIRINGS).map(([place, wire]) => [`mask() ${place}`, { wire, make: mask, plain: [] }]),
  ),
  'mask.json()': asJson(last({ isJson: true })),
  'mask.json() on the transport': asJson((it) => ({
    formats: usual(),
    format: combine(...it),
    isJson: true,
  })),
  'mask.json() before a transport that sends the fields': asJson(last({ sendsFields: true })),
  'mask.json() before a transport with its own format': asJson(last({ format: simple() })),
  'mask() with json() as its layout': asLayout(json(), last({ isJson: true })),
  'mask() with colours as its layout': asLayout(combine(colorize({ all: true }), simple()), last()),
  'mask() with prettyPrint() as its layout': asLayout(
    prettyPrint({ colorize: true, depth: 20 }),
    last({ inspects: true }),
  ),
  'mask() with a layout, before a transport that sends the fields': asLayout(
    simple(),
    last({ sendsFields: true }),
  ),
};

function outputOf({ formats, format, sendsFields }, log) {
  const { logger, lines, entries } = capture(formats, { transport: { format } });
  log(logger);
  return sendsFields
    ? entries.map((entry) =>
        stringify({ ...entry, arguments: entry[SPLAT]?.filter((one) => one instanceof Error) }),
      )
    : lines;
}

for (const [title, { wire, make, plain }] of Object.entries(SETUPS)) {
  describe(title, () => {
    before(() => colors.enable());
    for (const { name, config, log, hide, keep, show = [], notInspected } of scenarios) {
      if (notInspected && wire([]).inspects) continue;
      it(`holds for ${name}`, () => {
        const [bare, lines] = [plain, [make(config)]].map((formats) => outputOf(wire(formats), log));
        const text = lines.join('\n');
        expect(lines).to.have.length(bare.length).and.not.be.empty;
        for (const secret of hide) expect(stripVTControlCharacters(text)).to.not.contain(secret);
        for (const part of [...show, ...keep.filter((kept) => bare.join().includes(kept))])
          expect(text).to.contain(part);
        expect(text).to.not.match(/\x1b(?!\[[\d;]*m)/);
        if (wire([]).isJson) for (const line of lines) expect(JSON.parse(line)).to.have.property('level');
      });
    }
  });
}
