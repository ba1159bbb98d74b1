import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { createMasker } from '../../masker/masker';
import { DEFAULT_POLICY, findPolicy, policyIn } from '../policy';
import { type ExitCode, type Options, colour, print, printJson } from '../terminal';

const RULES = {
  extends: ['defaults', 'environment'],
  patterns: [{ name: 'customer number', regex: '\\bCUST-(\\d{6})\\b' }],
};

const SAMPLE = [
  '{"level":"info","message":"order placed by CUST-204518","email":"alice@example.com"}',
  '{"level":"warn","message":"login failed","user":"alice","password":"correct horse"}',
];

export function run(options: Options): ExitCode {
  const { json } = options;
  const policy = findPolicy(options) ?? DEFAULT_POLICY;
  const [log, twin] = ['example.log', 'example.masked.log'].map((name) => join('fixtures', name));
  const written: string[] = [];
  const write = (file: string, lines: readonly string[]): void => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `${lines.join('\n')}\n`, { flag: 'wx' });
    written.push(file);
  };
  const schema = relative(dirname(policy), 'node_modules/winston-mask/schema.json').replaceAll(sep, '/');
  if (!existsSync(policy))
    write(policy, [JSON.stringify({ $schema: schema.replace(/^(?!\.)/, './'), ...RULES }, null, 2)]);
  // Half of the user's pair and half of ours would be no pair.
  if (!existsSync(log) && !existsSync(twin)) {
    const masked = SAMPLE.map(createMasker(policyIn(policy, options)).text);
    write(log, SAMPLE);
    write(twin, masked);
  }

  const kept = [policy, log, twin].filter((file) => !written.includes(file) && existsSync(file));
  const path = JSON.stringify(policy).replace(/^"([^']*)"$/, "'$1'");
  const argument = options.exported ? 'policy' : path;
  const line = `format: winston.format.combine(winston.format.timestamp(), mask.json(${argument}))`;
  if (json) printJson({ written, kept, line });
  else {
    for (const file of written) print(`${colour.green('wrote')} ${file}`);
    for (const file of kept) print(`${colour.yellow('kept')}  ${file}, which already exists`);
    print(`\nAdd to your logger:\n\n  const { mask } = require('winston-mask');\n  ${line}`);
    if (options.exported) print(`\nImport policy from ${path}.`);
    print(`\nOr, to keep a format of your own, put mask(${argument}) last in its combine().`);
  }
  return 0;
}
