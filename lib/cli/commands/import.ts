import { importPolicy } from '../../config/importers';
import { type ExitCode, type Options, printJson, warn } from '../terminal';

export function run(_options: Options, file: string): ExitCode {
  const { policy, notes } = importPolicy(file);
  printJson({ $schema: './node_modules/winston-mask/schema.json', ...policy });
  for (const note of notes) warn(`${file}: ${note}`);
  return 0;
}
