// A configuration has a layout for each appender, and a policy has one. The %replace rules of all of them are kept.
import { ConfigError } from '../../errors';
import { compileLayout } from '../../layout/compile';
import { parseLog4j2 } from '../../layout/log4j2-parser';
import { parseLogback } from '../../layout/logback-parser';
import type { Piece } from '../../layout/syntax';
import { Budget } from '../../regex/search/budget';
import { parseRegex } from '../../regex/parse';
import { Search } from '../../regex/search/search';
import { compileTemplate, replaceHits } from '../../regex/search/template';
import type { Policy, ReplaceRule } from '../schema';
import type { Draft } from './draft';

export interface FoundLayout {
  readonly pattern: string;
  readonly line: number;
  /** Mask rules stand beside it. */
  readonly hasRules: boolean;
  /** False for a template that only holds patterns, such as a JSON provider's. */
  readonly rendersLine: boolean;
}

type Dialect = NonNullable<Policy['dialect']>;

/** Inner rules come first, as they run. */
function replaceRulesIn(pattern: string, dialect: Dialect): ReplaceRule[] {
  const parse = (text: string): Piece[] =>
    dialect === 'logback' ? parseLogback(text) : parseLog4j2(text, 0, text.length, () => true);
  const inPiece = (piece: Piece): ReplaceRule[] => {
    if (typeof piece === 'string') return [];
    const [regex, replacement = ''] = piece.options.slice(dialect === 'logback' ? 0 : 1);
    const body =
      piece.body ??
      (dialect === 'log4j2' && piece.options[0]?.includes('%replace') ? parse(piece.options[0]) : []);
    return [...body.flatMap(inPiece), ...(piece.name === 'replace' && regex ? [{ regex, replacement }] : [])];
  };
  try {
    return parse(pattern).flatMap(inPiece);
  } catch (error) {
    if (error instanceof ConfigError) return [];
    throw error;
  }
}

/** What a layout writes around a message. */
const FRAME = '2024-01-31 12:30:45.678 12:30:45,678 [main] INFO  com.example.App - started\n';

/** Whether it can run on the whole line, after the layout has run it, and change nothing but secrets. */
function isSafeOnWholeLine({ regex: source, replacement }: ReplaceRule): boolean {
  const regex = parseRegex(source);
  const search = new Search([regex], ['']);
  const keeps = (text: string): boolean =>
    replaceHits(text, search.find(text, new Budget(250)), compileTemplate(replacement, regex)) === text;
  return keeps(FRAME) && keeps(replacement.replace(/\$(?:\d|\{\w+\})/g, ''));
}

export function addLayouts(
  layouts: readonly FoundLayout[],
  dialect: Dialect,
  draft: Draft,
  isJson = false,
): void {
  const masks = ({ pattern, hasRules }: FoundLayout): number =>
    2 * Number(hasRules) + Number(pattern.includes('%replace'));
  const chosen = layouts
    .filter((layout) => layout.rendersLine && (!isJson || masks(layout)))
    .sort((a, b) => masks(b) - masks(a))
    .find(({ pattern, line }) => draft.accepts({ layout: pattern, dialect }, line, 'the layout'));
  if (chosen) draft.set({ layout: chosen.pattern, ...(dialect === 'log4j2' && { dialect }) });

  for (const { pattern, line } of layouts) {
    const isChosen = pattern === chosen?.pattern;
    if (!isChosen && (chosen || isJson))
      draft.skip(line, 'this layout', 'a policy has one; use patternLayout() on a transport');
    // As rules of the policy they also reach the fields, and the logs that scrub reads.
    for (const rule of replaceRulesIn(pattern, dialect)) {
      const what = `%replace of ${String(rule.regex)}`;
      if (!draft.accepts({ replace: rule }, line, what)) continue;
      const isSafe = isSafeOnWholeLine(rule);
      if (isSafe || !isChosen) draft.add('replace', rule, line, what);
      else draft.set({ patterns: [] });
      if (!isSafe)
        draft.note(
          line,
          `${what} ${isChosen ? 'applies in the layout only, not to fields' : 'now applies to the whole line'}`,
        );
    }
  }
  if (chosen && compileLayout(chosen.pattern, dialect).usesMask)
    draft.note(chosen.line, "%mask now applies this policy's rules, not those of its Java class");
}
