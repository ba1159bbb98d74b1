// An XML file as a small tree. Nothing outside the file is ever read.
import { SaxesParser } from 'saxes';
import { ConfigError } from '../../errors';
import { readText } from '../encoding';
import type { Draft } from './draft';

/** Names are in lower case, since both frameworks ignore it. */
export interface Element {
  readonly name: string;
  /** The name as the file spells it, for notes. */
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Element[];
  readonly parent: Element | undefined;
  readonly line: number;
  text: string;
}

/** Stands for the text of an entity that is not read. XML itself cannot hold this character. */
export const UNREAD = '\uffff';

export const below = (element: Element): Element[] =>
  element.children.flatMap((child) => [child, ...below(child)]);

export const childrenNamed = ({ children }: Element, name: string): Element[] =>
  children.filter((child) => child.name === name);

/** An element's text with its properties filled in; nothing, and a note, if one has no value. */
export type Read = (element: Element) => string | undefined;

const ENTITY = /<!ENTITY\s+(?:%\s+)?([^\s>]+)\s+(?:"([^"&]*)"|'([^'&]*)')?/g;
const declaredEncoding = (bytes: string): string | undefined =>
  /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(bytes)?.[1];

export function readXml(file: string, draft: Draft): Element {
  // White space before the declaration is an error that nobody means.
  const text = readText(file, declaredEncoding).replace(/^(\s+)(<\?xml.*?\?>)/, '$2$1');
  // A blog prints a few elements, with no root around them.
  const isFragment = !/<(?:configuration|included)\b/i.test(text);
  const parser = new SaxesParser({ fragment: isFragment });
  const document: Element = {
    name: '',
    tag: '',
    attributes: {},
    children: [],
    parent: undefined,
    line: 0,
    text: '',
  };
  let current = document;
  parser.on('error', ({ message }) => {
    throw new ConfigError(`this is not valid XML (${message.replace(/^[\d:]+ |\.$/g, '')})`, {
      file,
      line: parser.line,
      fix: 'name a logback.xml, a log4j2.xml or a .yml file; in a regex, write &lt; and &amp; or use CDATA',
    });
  });
  parser.on('doctype', (doctype) => {
    for (const [, name, double, single] of doctype.matchAll(ENTITY)) {
      parser.ENTITIES[name] = double ?? single ?? UNREAD;
      if (parser.ENTITIES[name] === UNREAD)
        draft.skip(undefined, `the entity &${name};`, 'external and nested entities are never resolved');
    }
  });
  parser.on('opentag', ({ name, attributes }) => {
    const lowered = Object.fromEntries(
      Object.entries(attributes).map(([key, value]) => [key.toLowerCase(), value]),
    );
    const element = {
      name: name.toLowerCase(),
      tag: name,
      attributes: lowered,
      children: [],
      parent: current,
      line: parser.line,
      text: '',
    };
    current.children.push(element);
    current = element;
  });
  parser.on('text', (part) => (current.text += part));
  parser.on('cdata', (part) => (current.text += part));
  parser.on('closetag', () => (current = current.parent!));
  parser.write(isFragment ? text.replace(/^<\?xml.*?\?>/, '') : text).close();
  return isFragment ? document : document.children[0];
}
