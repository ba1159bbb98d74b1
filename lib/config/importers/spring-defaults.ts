// What Spring Boot's own Logback files define. They are in its jar, so a service's configuration only names them.
const line = (thread: string): string =>
  "%d{${LOG_DATEFORMAT_PATTERN:-yyyy-MM-dd'T'HH:mm:ss.SSSXXX}} ${LOG_LEVEL_PATTERN:-%5p} ${PID:-} --- " +
  `[${thread}] ` +
  '${LOG_CORRELATION_PATTERN:-}%-40.40logger{39} : %m%n${LOG_EXCEPTION_CONVERSION_WORD:-%wEx}';

const [CONSOLE, FILE] = ['CONSOLE_LOG_PATTERN', 'FILE_LOG_PATTERN'];

/** As version 3 writes them where there is no terminal, and so no colour. */
export const SPRING_PATTERNS: ReadonlyMap<string, string> = new Map([
  [CONSOLE, line('%15.15t')],
  [FILE, line('%t')],
]);

export const SPRING_PATTERN_NOTE =
  "is Spring Boot 3's default pattern, without colours, the process id and the application's name";

/** The properties that Spring Boot sets from application.yml. */
export const SPRING_SETTINGS: ReadonlyMap<string, string> = new Map([
  ['logging.pattern.level', 'LOG_LEVEL_PATTERN'],
  ['logging.pattern.dateformat', 'LOG_DATEFORMAT_PATTERN'],
  ['logging.pattern.correlation', 'LOG_CORRELATION_PATTERN'],
  ['logging.exception-conversion-word', 'LOG_EXCEPTION_CONVERSION_WORD'],
]);

/** Words for the application's name and the trace id, which print nothing where those are not set. */
export const SPRING_LABELS: readonly string[] = ['esb', 'applicationName', 'correlationId'];

export interface SpringFile {
  readonly definesPatterns: boolean;
  /** The properties that its appenders take their patterns from. */
  readonly prints: readonly string[];
}

const FILES: Readonly<Record<string, SpringFile>> = {
  'defaults.xml': { definesPatterns: true, prints: [] },
  'base.xml': { definesPatterns: true, prints: [CONSOLE, FILE] },
  'console-appender.xml': { definesPatterns: false, prints: [CONSOLE] },
  'file-appender.xml': { definesPatterns: false, prints: [FILE] },
  'structured-console-appender.xml': { definesPatterns: false, prints: [] },
  'structured-file-appender.xml': { definesPatterns: false, prints: [] },
};

export const springFile = (resource = ''): SpringFile | undefined =>
  FILES[/^\/?org\/springframework\/boot\/logging\/logback\/([\w-]+\.xml)$/.exec(resource.trim())?.[1] ?? ''];
