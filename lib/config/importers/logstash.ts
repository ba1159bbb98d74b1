// The parts of logstash-logback-encoder that hold rules.
import { isObject } from '../../support/objects';
import type { Draft } from './draft';
import { type Element, type Read, childrenNamed } from './xml';

/** logstash-logback-encoder's MaskingJsonGeneratorDecorator, or one of its pathMask and valueMask children. */
export function addDecorator(element: Element, inherited: string, read: Read, draft: Draft): void {
  const [own] = [...childrenNamed(element, 'defaultmask'), ...childrenNamed(element, 'mask')];
  const text = (own && read(own)) ?? inherited;
  for (const child of element.children) {
    const { name, tag, line } = child;
    if (name === 'pathmask' || name === 'valuemask') addDecorator(child, text, read, draft);
    else if (/^(?:path|value)s?$/.test(name)) {
      const written = read(child) ?? '';
      for (const item of (name.endsWith('s') ? written.split(/\s*(?<!\\),\s*/) : [written]).filter(Boolean)) {
        // There a dot is part of a key, and the slash keeps it so here.
        const path = /^[^/]*\.[^/]*$/.test(item) ? `${item}/` : item;
        if (name.startsWith('value'))
          draft.add('replace', { regex: item, replacement: text }, line, `<value> ${item}`);
        else draft.add('paths', text === '****' ? path : { path, mask: { text } }, line, `<path> ${item}`);
      }
    } else if (!name.endsWith('mask'))
      draft.skip(line, `<${tag}> ${child.attributes.class ?? ''}`.trim(), 'it is Java code');
  }
}

const stringsIn = (value: unknown): string[] =>
  typeof value === 'string' ? [value] : isObject(value) ? Object.values(value).flatMap(stringsIn) : [];

/** A pattern provider's template is JSON, and each string in it is a pattern. So its `\\d` is the regex `\d`. */
export function patternsInTemplate(template: string, line: number, draft: Draft): string[] {
  try {
    const patterns = stringsIn(JSON.parse(template));
    draft.skip(line, 'the shape of this JSON', "mask.json() writes winston's fields");
    return patterns;
  } catch {
    draft.note(line, 'this template is not valid JSON, so any %replace in it is read as it is written');
    return [template];
  }
}
