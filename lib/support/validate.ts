import { type BaseIssue, type GenericSchema, safeParse } from 'valibot';
import { ConfigError, type PolicyPath } from '../errors';
import { FIX } from './schema-parts';

type Issue = BaseIssue<unknown>;

const KINDS: Record<string, string> = {
  Object: 'an object',
  Array: 'a list',
  Function: 'a function',
  RegExp: 'a RegExp',
  string: 'a string',
  number: 'a number',
  boolean: 'true or false',
};

/** Of the forms that a value may take, only the one of its own type has something useful to say. */
function innermost(issue: Issue, above: PolicyPath): { issue: Issue; path: PolicyPath } {
  const path = [...above, ...(issue.path ?? []).map(({ key }) => key as string | number)];
  const fits = (option: Issue): boolean =>
    !!option.path ||
    option.kind === 'validation' ||
    ((typeof issue.input === 'function' || issue.input === undefined) && option.message.includes(FIX));
  const fitting = issue.issues?.filter(fits) ?? [];
  const inner =
    fitting.find(({ expected }) => expected === 'never' && !Array.isArray(issue.input)) ?? fitting[0];
  return inner ? innermost(inner, path) : { issue, path };
}

/** Names the type of a wrong value. A policy may stand beside secrets, so the value itself is not quoted. */
const kindOf = (value: unknown): string =>
  value === null
    ? 'null'
    : Array.isArray(value)
      ? 'a list'
      : typeof value === 'object'
        ? 'an object'
        : `a ${typeof value}`;

export function validate(schema: GenericSchema, value: unknown): void {
  const issues = safeParse(schema, value).issues;
  if (!issues) return;
  // A misspelt key also makes the right one go missing.
  const { issue, path } = innermost(issues.find(({ expected }) => expected === 'never') ?? issues[0], []);
  const [reason, fix] = issue.message.split(FIX);
  if (fix) throw new ConfigError(reason, { fix, path });
  if (issue.kind === 'validation') {
    throw new ConfigError(`${issue.received} is not allowed here`, {
      path,
      fix: `use a whole number ${issue.expected ?? ''}`.trim(),
    });
  }
  const kinds = [...new Set(issue.expected?.match(/(?<!")\b[A-Za-z]+\b(?!")/g) ?? [])]
    .map((kind) => KINDS[kind] ?? kind)
    .join(' or ');
  const isOneForMany = issue.expected === 'Array' && issue.input !== null;
  throw new ConfigError(`expected ${kinds}, not ${kindOf(issue.input)}`, {
    path,
    fix: isOneForMany ? 'put it in [ ]' : `write ${kinds} here`,
  });
}
