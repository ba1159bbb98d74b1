// Finds every regex that a layer of a policy writes as a string, with its place. No rule is compiled for that.
import type { Policy } from '../../config/policy';
import { ConfigError, type PolicyPath } from '../../errors';
import { log4j2 } from '../../layout/log4j2';
import { logback } from '../../layout/logback';
import type { Piece } from '../../layout/syntax';
import { isObject } from '../../support/objects';

export interface Written {
  readonly source: string;
  readonly path: PolicyPath;
}

/** Under these keys a string is a regex, in a rule or in a mask. */
const REGEX_KEYS = ['regex', 'if'];
/** These are layers of their own. */
const SECTIONS = ['env', 'levels'];

function below(value: unknown, path: PolicyPath): Written[] {
  if (Array.isArray(value)) return value.flatMap((item, index) => below(item, [...path, index]));
  if (isObject(value)) return Object.entries(value).flatMap(([key, item]) => below(item, [...path, key]));
  const isRegex = REGEX_KEYS.includes(String(path.at(-1))) || (path[0] === 'patterns' && path.length === 2);
  return isRegex && typeof value === 'string' ? [{ source: value, path }] : [];
}

/** The regex of each `%replace`. In Log4j2 the first option is the wrapped pattern, and the regex comes second. */
function replaceRegexes(layout: string, dialect: Policy['dialect']): string[] {
  const isLog4j2 = dialect === 'log4j2';
  const { parse, words } = isLog4j2 ? log4j2 : logback;
  const inPiece = (piece: Piece): string[] => {
    if (typeof piece === 'string') return [];
    const { name, options, body = [] } = piece;
    return [
      ...(name === 'replace' ? options.slice(Number(isLog4j2)).slice(0, 1) : []),
      ...body.flatMap(inPiece),
      ...(isLog4j2 ? options.flatMap((option) => replaceRegexes(option, dialect)) : []),
    ];
  };
  if (!layout.includes('%')) return [];
  try {
    return parse(layout, 0, layout.length, (name) => Object.hasOwn(words, name)).flatMap(inPiece);
  } catch (error) {
    // An option need not be a pattern, and a layout that does not parse is reported when it is compiled.
    if (error instanceof ConfigError) return [];
    throw error;
  }
}

export function writtenRegexes(policy: Policy, dialect: Policy['dialect']): Written[] {
  const { layout } = policy;
  const inLayout = typeof layout === 'string' ? replaceRegexes(layout, dialect) : [];
  return [
    ...Object.entries(policy).flatMap(([key, value]) => (SECTIONS.includes(key) ? [] : below(value, [key]))),
    ...inLayout.map((source) => ({ source, path: ['layout'] })),
  ];
}

/** The names under `fields`, which are compared with keys and are no regexes. */
export const writtenNames = ({ fields = [] }: Policy): Written[] =>
  fields.flatMap((item, index) =>
    [typeof item === 'string' || item instanceof RegExp ? item : item.name]
      .flat()
      .filter((name) => typeof name === 'string')
      .map((source) => ({ source, path: ['fields', index] })),
  );
