import type { Draft } from './draft';
import { type FoundLayout, addLayouts } from './layouts';
import { Properties } from './properties';
import { type Element, below } from './xml';

/** In strict XML an element names its plugin in `type`. */
const kindOf = ({ name, attributes }: Element): string => attributes.type?.toLowerCase() ?? name;

/** Log4j2 takes a setting as an attribute or as a child. */
const settingOf = ({ attributes, children }: Element, name: string): string | undefined =>
  attributes[name] ?? children.find((child) => child.name === name)?.text.trim();

const isReplace = (element: Element): boolean => ['replace', 'regexreplacement'].includes(kindOf(element));

export function importLog4j2(
  root: Element,
  draft: Draft,
  known: readonly (readonly [name: string, value: string])[] = [],
): void {
  const properties = new Properties(draft);
  for (const [name, value] of known) properties.values.set(name, value);
  const layouts: FoundLayout[] = [];
  const all = below(root);
  for (const { name, attributes, text } of all)
    if (name === 'property' && attributes.name)
      properties.values.set(attributes.name, attributes.value ?? text.trim());
  for (const { attributes, line } of [root, ...root.children])
    if (attributes.packages) draft.skip(line, `any plugin in ${attributes.packages}`, 'it is Java code');

  const read = (element: Element, name: string): string | undefined => {
    const text = settingOf(element, name);
    return text && properties.fill(text, element.line, `<${element.tag}>`);
  };
  for (const element of all) {
    const [kind, { line }] = [kindOf(element), element];
    if (kind === 'patternlayout' || kind === 'patternmatch') {
      const written = settingOf(element, 'pattern');
      const pattern = written && properties.fillLayout(written, line, `<${element.tag}>`);
      if (pattern)
        layouts.push({
          pattern,
          line,
          hasRules: below(element).some(isReplace),
          rendersLine: kind === 'patternlayout',
        });
    } else if (/layout$|rewritepolicy$|^rewrite$|^regexfilter$|include$/.test(kind))
      draft.skip(line, `<${element.tag}>`, 'only PatternLayout and its <replace> are read');
  }
  addLayouts(layouts, 'log4j2', draft);
  // These run on the finished line, so after any %replace.
  for (const element of all.filter((one) => isReplace(one) && !one.children.some(isReplace))) {
    const [regex, replacement] = [read(element, 'regex'), read(element, 'replacement')];
    if (regex && replacement !== undefined)
      draft.add('replace', { regex, replacement }, element.line, `<replace> ${regex}`);
    else draft.skip(element.line, '<replace>', 'it needs a regex and a replacement');
  }
}
