import { ConfigError } from '../../errors';
import type { Policy } from '../policy';
import { importDesensitize } from './desensitize';
import { Draft } from './draft';
import { importLog4j2 } from './log4j2';
import { importLogback } from './logback';
import { asElements, readSettings } from './settings';
import { importSpring, isSpring } from './spring';
import { below, readXml } from './xml';

const OF_LOGBACK = ['configuration', 'included', 'appender', 'encoder', 'layout'];
const OF_LOG4J2 = ['appenders', 'loggers', 'patternlayout'];

function unknown(file: string): never {
  throw new ConfigError(
    'this is no configuration of Logback, Log4j2 or Spring Boot, and no logback-desensitize.yml',
    {
      file,
      fix: 'name the file that holds your log patterns',
    },
  );
}

function importXml(file: string, draft: Draft): void {
  const root = readXml(file, draft);
  const isLog4j2 = below(root).some(({ name, attributes }) =>
    OF_LOG4J2.includes(attributes.type?.toLowerCase() ?? name),
  );
  if (!isLog4j2 && ![root, ...root.children].some(({ name }) => OF_LOGBACK.includes(name))) unknown(file);
  (isLog4j2 ? importLog4j2 : importLogback)(root, draft);
}

function importSettings(file: string, draft: Draft): void {
  const settings = readSettings(file, draft);
  const tops = new Set(settings.map(({ path }) => String(path[0]).toLowerCase()));
  if (tops.has('log-desensitize')) importDesensitize(file, draft);
  else if (tops.has('configuration') || tops.has('appender')) {
    const named = settings.filter(({ path }) => path[0] === 'property');
    importLog4j2(
      asElements(settings),
      draft,
      named.map(({ path, value }) => [path.slice(1).join('.'), value]),
    );
  } else if (isSpring(settings)) importSpring(settings, draft);
  else unknown(file);
}

/** A policy made from a Java logging configuration, and notes on what could not be carried over. */
export function importPolicy(file: string): { policy: Policy; notes: readonly string[] } {
  const draft = new Draft();
  (/\.(?:ya?ml|jso?n|properties)$/i.test(file) ? importSettings : importXml)(file, draft);
  return { policy: draft.finish(), notes: [...draft.notes] };
}
