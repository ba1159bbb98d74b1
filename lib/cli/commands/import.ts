import { existsSync, writeFileSync } from 'node:fs';
import { importPolicy } from '../../config/importers';
import { type ExitCode, type Options, UsageError, printJson, warn } from '../terminal';

const NO_DEFAULTS =
  'the policy has only the rules of this file, and leaves out the defaults; to have them too, add "extends": ["defaults"]';

const HAS_LAYOUT =
  'with mask(), the "layout" of the policy will write the line; to keep your own format, remove "layout"';

export function run({ output = '-' }: Options, file: string): ExitCode {
  if (output !== '-' && existsSync(output))
    throw new UsageError(`${output}: it exists already; remove it, or name another file`);
  const { policy, notes } = importPolicy(file);
  const document = { $schema: './node_modules/winston-mask/schema.json', ...policy };
  if (output === '-') printJson(document);
  else writeFileSync(output, `${JSON.stringify(document, null, 2)}\n`);
  for (const note of notes) warn(`${file}: ${note}`);
  if (!policy.extends) warn(NO_DEFAULTS);
  if (policy.layout !== undefined) warn(HAS_LAYOUT);
  return 0;
}
