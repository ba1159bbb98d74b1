import { tokenKeysOf } from '../../config/token-keys';
import { currentLayers } from '../../masker/engine';
import { loadKeys } from '../../strategies/keys';
import { TOKEN, revealWith } from '../../strategies/token';
import { escape, unescape } from '../../text/escapes';
import { tokenize } from '../../text/json/tokens';
import { filterLogs } from '../logs/filter';
import { lineByLine } from '../logs/lines';
import { chosenPolicy } from '../policy';
import { type ExitCode, type Options, UsageError, count, warn } from '../terminal';

const STRING_OR_TOKEN = new RegExp(`"[^"\\\\]*(?:\\\\.[^"\\\\]*)*"|${TOKEN}`, 'g');
const ANY_TOKEN = new RegExp(TOKEN, 'g');

/** How often a value in this JSON string has to be escaped: once more for each JSON text inside it. */
function depthOf(literal: string): number {
  const value = unescape(literal.slice(1, -1));
  const inner = tokenize(value) && value.match(STRING_OR_TOKEN)?.find((part) => part.search(ANY_TOKEN) > 0);
  return inner ? 1 + depthOf(inner) : 1;
}

export async function run(options: Options, files: readonly string[]): Promise<ExitCode> {
  const keys = options.keyEnv
    ? [loadKeys({ env: options.keyEnv })]
    : tokenKeysOf(currentLayers(chosenPolicy(options)));
  if (!keys.length)
    throw new UsageError('the policy has no token mask: name the variable that holds the key with --key-env');

  let [revealed, failed] = [0, 0];
  const revealIn = (part: string): string =>
    part.replace(ANY_TOKEN, (token) => {
      const value = revealWith(keys, token);
      if (value === undefined) failed++;
      else revealed++;
      return value === undefined ? token : escape(value, part === token ? 0 : depthOf(part));
    });
  const isComplete = await filterLogs(files, options, () =>
    lineByLine((line) => (line.includes('wmt1_') ? line.replace(STRING_OR_TOKEN, revealIn) : line)),
  );

  if (options.json) process.stderr.write(`${JSON.stringify({ revealed, failed })}\n`);
  else if (failed) warn(`left ${count(failed, 'token')} as found: changed, or made with another key`);
  return !isComplete ? 2 : failed ? 1 : 0;
}
