import { ConfigError } from '../../errors';
import { isYaml } from '../documents';
import type { Policy } from '../schema';
import { importDesensitize } from './desensitize';
import { Draft } from './draft';
import { importLog4j2 } from './log4j2';
import { importLogback } from './logback';
import { below, readXml } from './xml';

/** A policy made from a Java logging configuration, and notes on what could not be carried over. */
export function importPolicy(file: string): { policy: Policy; notes: readonly string[] } {
  const draft = new Draft();
  if (isYaml(file)) importDesensitize(file, draft);
  else {
    const root = readXml(file, draft);
    if (!['configuration', 'included'].includes(root.name)) {
      throw new ConfigError('this is neither a Logback nor a Log4j2 configuration', {
        file,
        fix: 'name a file whose root is <configuration>',
      });
    }
    const isLog4j2 = below(root).some(({ name }) => ['appenders', 'loggers', 'patternlayout'].includes(name));
    (isLog4j2 ? importLog4j2 : importLogback)(root, draft);
  }
  return { policy: draft.finish(), notes: [...draft.notes] };
}
