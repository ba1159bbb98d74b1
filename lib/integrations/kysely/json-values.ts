// The values inside JSON that a database gave as text, as SQLite and MariaDB do.
import { type Located, notePaths } from '../../text/json/paths';
import { Token, parseValue, tokenize } from '../../text/json/tokens';
import type { DataPath } from '../../text/span';

/** Changes simple values by their paths. All else keeps its text, so long numbers stay whole. Nothing if it is no JSON. */
export function mapJsonText(
  text: string,
  change: (value: unknown, path: DataPath) => unknown,
): string | undefined {
  const tokens = tokenize(text);
  if (!tokens) return undefined;
  const places: Located[] = tokens.kinds.flatMap((kind, at) =>
    kind === Token.String || kind === Token.Literal
      ? { start: tokens.starts[at], end: tokens.ends[at], path: undefined }
      : [],
  );
  notePaths(text, tokens, places);
  let [result, at] = ['', 0];
  for (const { start, end, path } of places) {
    const value = parseValue(text.slice(start, end));
    const changed = change(value, path!);
    if (changed !== value)
      [result, at] = [result + text.slice(at, start) + JSON.stringify(changed ?? null), end];
  }
  return result + text.slice(at);
}
