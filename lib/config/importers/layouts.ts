// A configuration has a layout for each appender, and a policy has one. The %replace rules of all of them are kept.
import { ConfigError } from '../../errors';
import { compileLayout } from '../../layout/compile';
import { log4j2 } from '../../layout/log4j2';
import { parseLog4j2 } from '../../layout/log4j2-parser';
import { parseLogback } from '../../layout/logback-parser';
import type { Piece, Word } from '../../layout/syntax';
import { Budget } from '../../regex/search/budget';
import { parseRegex } from '../../regex/parse';
import { Search } from '../../regex/search/search';
import { compileTemplate, replaceHits } from '../../regex/search/template';
import type { Policy, ReplaceRule } from '../policy';
import { type Draft, hidesText } from './draft';
import { UNKNOWN } from './properties';

export interface FoundLayout {
  readonly pattern: string;
  readonly line: number;
  /** Mask rules stand beside it. */
  readonly hasRules: boolean;
  /** False for a template that only holds patterns, such as a JSON provider's. */
  readonly rendersLine: boolean;
}

type Dialect = NonNullable<Policy['dialect']>;

const MESSAGE = /^(?:m|msg|message|mask)$/;
const FREE_TEXT = /^(?:m|msg|message|mask|[xrw]?[eE]x\w*|x?[tT]hrowable|rootException)$/;

/** Each word with those inside it. Inner ones come first, as they run. */
function wordsIn(pattern: string, dialect: Dialect): (readonly [Word, inner: Word[]])[] {
  const parse = (text: string): Piece[] => {
    try {
      return dialect === 'logback' ? parseLogback(text) : parseLog4j2(text, 0, text.length, () => true);
    } catch (error) {
      if (error instanceof ConfigError) return [];
      throw error;
    }
  };
  const inPiece = (piece: Piece): (readonly [Word, Word[]])[] => {
    if (typeof piece === 'string') return [];
    const body =
      piece.body ?? (dialect === 'log4j2' && piece.options[0]?.includes('%') ? parse(piece.options[0]) : []);
    const inner = body.flatMap(inPiece);
    return [...inner, [piece, inner.map(([word]) => word)]];
  };
  return parse(pattern).flatMap(inPiece);
}

interface FoundRule {
  readonly rule: ReplaceRule & { readonly regex: string };
  /** The words that it applies to. */
  readonly body: readonly Word[];
}

const rulesIn = (pattern: string, dialect: Dialect): FoundRule[] =>
  wordsIn(pattern, dialect).flatMap(([{ name, options }, body]) => {
    const [regex, replacement = ''] = options.slice(dialect === 'logback' ? 0 : 1);
    return name === 'replace' && regex ? { rule: { regex, replacement }, body } : [];
  });

const needsProperty = ({ rule }: FoundRule): boolean => (rule.regex + rule.replacement).includes(UNKNOWN);

/** What a layout writes around a message. */
const FRAME = '2024-01-31 12:30:45.678 12:30:45,678 [main] INFO  com.example.App - started\n';

function rewrite({ regex: source, replacement }: ReplaceRule, text: string): string {
  const regex = parseRegex(source);
  return replaceHits(
    text,
    new Search([regex], ['']).find(text, new Budget(250)),
    compileTemplate(replacement, regex),
  );
}

/** Whether it can run on the whole line, after the layout has run it, and change nothing but secrets. */
const isSafeOnWholeLine = (rule: ReplaceRule): boolean =>
  [FRAME, rule.replacement.replace(/\$(?:\d|\{\w+\})/g, '')].every((text) => rewrite(rule, text) === text);

/** Why a layout cannot be the policy's, if it cannot. */
function faultOf(pattern: string, dialect: Dialect): string | undefined {
  const names = wordsIn(pattern, dialect).map(([{ name }]) => name);
  // Without its plugin, Log4j2 would read %lm as %l and the letter m.
  const plugin =
    dialect === 'log4j2' &&
    names.find((name) => !Object.hasOwn(log4j2.words, name) && !/^(?:n|rms$)/.test(name));
  if (plugin) return `%${plugin} is a plugin's word, which is Java code`;
  if (rulesIn(pattern, dialect).some(needsProperty)) return 'a rule in it needs a property';
  return pattern.includes(UNKNOWN) && !names.some((name) => MESSAGE.test(name))
    ? 'it would print no message'
    : undefined;
}

/** As rules of the policy they also reach the fields, and the logs that scrub reads. */
function addRule(found: FoundRule, line: number, isChosen: boolean, draft: Draft): void {
  const { rule, body } = found;
  const what = `%replace of ${rule.regex.replaceAll(UNKNOWN, '…')}`;
  if (needsProperty(found)) return draft.skip(line, what, 'it needs a property');
  if (!draft.accepts({ replace: rule }, line, what)) return;
  const fields = body.flatMap(({ name, options: [key] }) =>
    /^(?:X|mdc|MDC)$/.test(name) && key ? key.split(':-')[0] : [],
  );
  const hasFreeText = body.some(
    ({ name, options }) => FREE_TEXT.test(name) || (/^(?:X|mdc|MDC|kvp)$/.test(name) && !options[0]),
  );
  if ((hasFreeText || fields.length) && isSafeOnWholeLine(rule))
    return draft.add('replace', rule, line, what);
  if (isChosen) return draft.note(line, `${what} applies in the layout only, not to fields`);
  if (hasFreeText && hidesText(rule) && rewrite(rule, FRAME).includes('started')) {
    draft.add('replace', rule, line, what);
    draft.note(line, `${what} now applies to the whole line`);
  } else if (!hasFreeText && fields.length) {
    draft.add('fields', { name: fields, mask: rule }, line, what);
    draft.note(line, `${what} is now the mask of ${fields.join(' and ')}`);
  } else draft.skip(line, what, 'it is for a part of another layout, and would spoil a whole line');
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
    .find(({ pattern, line }) => {
      const fault = faultOf(pattern, dialect);
      if (fault) draft.skip(line, 'the layout', fault);
      return (
        !fault && draft.accepts({ layout: pattern.replaceAll(UNKNOWN, ''), dialect }, line, 'the layout')
      );
    });
  const layout = chosen?.pattern.replaceAll(UNKNOWN, '');
  if (chosen) draft.set({ layout, ...(dialect === 'log4j2' && { dialect }) });

  for (const { pattern, line } of layouts) {
    const isChosen = pattern === chosen?.pattern;
    if (!isChosen && (chosen || isJson))
      draft.skip(line, 'this layout', 'a policy has one; use patternLayout() on a transport');
    for (const found of rulesIn(pattern, dialect)) addRule(found, line, isChosen, draft);
  }
  if (chosen && compileLayout(layout!, dialect).usesMask)
    draft.note(chosen.line, "%mask now applies this policy's rules, not those of its Java class");
}
