// A log file does not say where a multi-line entry ends, so its lines have to tell.
const HEADER =
  /^(?:\x1b\[[\d;]*m)*(?:\[?(?:\d{4}[-/]\d\d[-/]\d\d|\d\d:\d\d:\d\d|[A-Z][a-z]{2} [ \d]\d \d\d:)|\[?(?:TRACE|DEBUG|INFO|WARN|WARNING|ERROR|FATAL)\b|\[?(?:error|warn|info|http|verbose|debug|silly)(?:\x1b\[[\d;]*m)*[:\]])/;
const JSON_LINE = /^\{\s*".*\}\s*$/;
const CONTINUATION = /^(?:\s|[}\])]|Caused by)/;
const OPEN_KEY = /-{4} ?BEGIN (?![^]*-{4} ?END )/;

function continues(entry: string, line: string): boolean {
  if (HEADER.test(line) || JSON_LINE.test(line) || JSON_LINE.test(entry)) return false;
  return HEADER.test(entry) || CONTINUATION.test(line) || OPEN_KEY.test(entry);
}

/** The entries of a log with `\n` line ends. Joined by `\n`, they are the log again. */
export function splitEntries(log: string): string[] {
  const entries: string[] = [];
  for (const line of log.split('\n')) {
    if (entries.length && continues(entries[entries.length - 1], line))
      entries[entries.length - 1] += `\n${line}`;
    else entries.push(line);
  }
  return entries;
}
