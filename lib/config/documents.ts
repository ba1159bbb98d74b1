// JSON and YAML files, read so that an error can point at its line.
import type { Node, ParseError } from 'jsonc-parser';
import { ConfigError, type PolicyPath } from '../errors';
import { onDemand } from '../libraries/on-demand';
import { isObject } from '../support/objects';
import { readText } from './encoding';
import { isScript } from './sources';

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Document {
  readonly value: unknown;
  /** The texts that a YAML file writes as blocks, after `|` or `>`. */
  readonly blocks?: ReadonlySet<unknown>;
  /** The place of a value, or of the nearest one around it that exists. */
  locate(path: PolicyPath): Place;
}

function placeOf(file: string, text: string, offset: number): Place {
  const lines = text.slice(0, offset).split('\n');
  return { file, line: lines.length, column: lines.at(-1)!.length + 1 };
}

const JSON_FIXES: Record<string, string> = {
  CommaExpected: 'add a comma before this, or write \\" for a quote inside a string',
  InvalidSymbol: 'put keys and strings in straight double quotes',
  ValueExpected: 'write a value here; an empty policy is {}',
  UnexpectedEndOfString: 'close the string with a double quote',
};

function parseJson(file: string, text: string): Document {
  const jsonc = onDemand.jsonc();
  const errors: ParseError[] = [];
  const tree = jsonc.parseTree(text, errors, { allowTrailingComma: true });
  const fail = (offset: number, reason: string, fix: string): never => {
    throw new ConfigError(reason, { ...placeOf(file, text, offset), fix });
  };
  if (errors.length) {
    const [{ error, offset, length }] = errors;
    const code = jsonc.printParseErrorCode(error);
    const escape = [...text.slice(offset, offset + length).matchAll(/\\(?:u[\da-f]{4}|(.))/gi)].find(
      ([, char]) => char && !'"\\/bfnrt'.includes(char),
    );
    if (escape)
      fail(
        offset + escape.index,
        `${escape[0]} is not an escape in JSON`,
        `double each backslash of a regex: write \\${escape[0]}`,
      );
    fail(
      offset,
      `this is not valid JSON (${code.replace(/\B[A-Z]/g, ' $&').toLowerCase()})`,
      JSON_FIXES[code] ?? 'check the brackets, quotes and commas before this place',
    );
  }
  const refuseDuplicates = ({ type, children = [] }: Node): void => {
    const keys = type === 'object' ? children.map((property) => property.children![0]) : [];
    const twice = keys.find((key, index) => keys.findIndex(({ value }) => value === key.value) < index);
    if (twice)
      fail(
        twice.offset,
        `the key "${twice.value}" is given twice, and the first would be lost`,
        'merge the two',
      );
    children.forEach(refuseDuplicates);
  };
  refuseDuplicates(tree!);
  const locate = (path: PolicyPath): Place => {
    const node = jsonc.findNodeAtLocation(tree!, [...path]);
    return node
      ? placeOf(file, text, (node.parent?.type === 'property' ? node.parent : node).offset)
      : locate(path.slice(0, -1));
  };
  // Through JSON, so that the objects have their usual prototype.
  return { value: JSON.parse(JSON.stringify(jsonc.getNodeValue(tree!))), locate };
}

/** A node of the YAML tree is a collection with `items`, a pair with a `value`, or a scalar. */
function blocksIn(node: unknown): unknown[] {
  if (!isObject(node)) return [];
  if (node.type === 'BLOCK_LITERAL' || node.type === 'BLOCK_FOLDED') return [node.value];
  return [node.items ?? node.value].flat().flatMap(blocksIn);
}

function parseYaml(file: string, text: string): Document {
  const yaml = onDemand.yaml();
  const document = yaml.parseDocument(text, { prettyErrors: false, merge: true });
  const [error] = [...document.errors, ...document.warnings];
  if (error) {
    const fix =
      error.code === 'BAD_DQ_ESCAPE'
        ? 'put a regex in single quotes, where a backslash is itself'
        : 'check the indentation, and put regexes and globs in single quotes';
    throw new ConfigError(`this is not valid YAML (${error.message})`, {
      ...placeOf(file, text, error.pos[0]),
      fix,
    });
  }
  const locate = (path: PolicyPath): Place => {
    const node = document.getIn(path, true);
    return yaml.isNode(node) || !path.length
      ? placeOf(file, text, (yaml.isNode(node) && node.range?.[0]) || 0)
      : locate(path.slice(0, -1));
  };
  const blocks = new Set(blocksIn(document.contents));
  try {
    return { value: document.toJS(), blocks, locate };
  } catch {
    throw new ConfigError('this is not valid YAML (an alias has no anchor)', {
      file,
      fix: 'put a text that starts with * in quotes',
    });
  }
}

export const isYaml = (file: string): boolean => /\.ya?ml$/i.test(file);

export function readDocument(file: string): Document {
  const parse = isYaml(file) ? parseYaml : parseJson;
  try {
    // In comments, any code page will do. In a rule it has to be known.
    const document = parse(
      file,
      readText(file, () => 'windows-1252'),
    );
    if (!/[^\0-~]/.test(JSON.stringify(document.value) ?? '')) return document;
  } catch {
    if (isScript(file)) {
      throw new ConfigError('this is a script, and a policy file is read as JSON or YAML, never run', {
        file,
        fix: 'in code, import it and pass the object, also under "extends"; on the command line, name it with -c',
      });
    }
    // If the code page is at fault, that is the error to give.
  }
  return parse(file, readText(file));
}
