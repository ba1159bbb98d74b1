// Configurations in YAML, JSON and .properties files, as flat settings and as the tree that their XML would give.
import { Pair, parseLines } from 'dot-properties';
import { stripComments } from 'jsonc-parser';
import * as yaml from 'yaml';
import { ConfigError } from '../../errors';
import { readText } from '../encoding';
import type { Draft } from './draft';
import type { Element } from './xml';

export interface Setting {
  /** The keys that lead to it. A number is the place in a list. */
  readonly path: readonly (string | number)[];
  readonly value: string;
  readonly line: number;
}

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

function inProperties(text: string): Setting[] {
  return parseLines(text, true).flatMap((node) =>
    node instanceof Pair
      ? { path: node.key.split('.'), value: node.value.trim(), line: lineAt(text, node.range![0]) }
      : [],
  );
}

/** JSON is YAML too. Spring keeps its profiles in several documents of one file. */
function inYaml(text: string, file: string): Setting[] {
  const settings: Setting[] = [];
  function visit(node: unknown, path: Setting['path']): void {
    if (yaml.isMap(node)) for (const { key, value } of node.items) visit(value, [...path, String(key)]);
    else if (yaml.isSeq(node)) node.items.forEach((item, index) => visit(item, [...path, index]));
    else if (yaml.isScalar(node))
      settings.push({ path, value: String(node.value), line: lineAt(text, node.range![0]) });
  }
  // Maven fills in @name@ before Spring reads the file.
  const filled = text.replace(/(?<=: )@[\w.-]+@/g, (name) => '_'.repeat(name.length));
  for (const { contents, errors } of yaml.parseAllDocuments(filled, {
    schema: 'failsafe',
    uniqueKeys: false,
    prettyErrors: false,
  })) {
    if (errors.length) {
      throw new ConfigError(`this is not valid YAML or JSON (${errors[0].message})`, {
        file,
        line: lineAt(text, errors[0].pos[0]),
        fix: 'check the indentation, and put a pattern in single quotes',
      });
    }
    visit(contents, []);
  }
  return settings;
}

export function readSettings(file: string, draft: Draft): Setting[] {
  const text = readText(file, () => {
    draft.note(
      undefined,
      'the file is not UTF-8 and was read as Latin-1; check any rule with letters beyond ASCII',
    );
    return 'windows-1252';
  });
  if (/\.properties$/i.test(file)) return inProperties(text);
  // Log4j2 allows comments in its JSON.
  return inYaml(/\.jso?n$/i.test(file) ? stripComments(text, ' ').replaceAll('\t', ' ') : text, file);
}

/** Each value becomes an attribute, and each object or item of a list an element. */
export function asElements(settings: readonly Setting[]): Element {
  const root: Element = {
    name: 'configuration',
    tag: 'Configuration',
    attributes: {},
    children: [],
    parent: undefined,
    line: 1,
    text: '',
  };
  const elements = new Map<string, Element>();
  for (const { path, value, line } of settings) {
    let holder = root;
    path.slice(0, -1).forEach((step, at) => {
      if (typeof step === 'number') return;
      const id = path.slice(0, at + (typeof path[at + 1] === 'number' ? 2 : 1)).join('\0');
      if (!elements.has(id)) {
        elements.set(id, {
          name: step.toLowerCase(),
          tag: step,
          attributes: {},
          children: [],
          parent: holder,
          line,
          text: '',
        });
        holder.children.push(elements.get(id)!);
      }
      holder = elements.get(id)!;
    });
    Object.assign(holder.attributes, { [String(path.at(-1)).toLowerCase()]: value });
  }
  return root;
}
