import type { Draft } from './draft';
import { type FoundLayout, addLayouts } from './layouts';
import { withCarriedFlags } from './logback-flags';
import { Properties } from './properties';
import { type Element, below } from './xml';

type Read = (element: Element) => string | undefined;

const childrenNamed = ({ children }: Element, name: string): Element[] =>
  children.filter((child) => child.name === name);

function define({ name, attributes, line }: Element, properties: Properties, draft: Draft): void {
  const value = name === 'springproperty' ? attributes.defaultvalue : attributes.value;
  if (name === 'springproperty')
    draft.note(line, `<springProperty> ${attributes.name} has only its default value here`);
  else if (value === undefined)
    draft.skip(
      line,
      `<${name}> from ${attributes.file ?? attributes.resource ?? 'elsewhere'}`,
      'other files are not read',
    );
  if (attributes.name === undefined || value === undefined) return;
  // Logback 1.2 unescapes a property, so its users double each backslash. Read as written, those would match nothing.
  const isDoubled = /\\\\[dwsDWSb.]/.test(value) && !value.replaceAll('\\\\', '').includes('\\');
  if (isDoubled)
    draft.note(
      line,
      `the doubled backslashes of ${attributes.name} are read as single ones, as in Logback 1.2`,
    );
  const text = (isDoubled ? value.replaceAll('\\\\', '\\') : value).trim();
  // ${NAME:-default} in the value of NAME means the environment's.
  properties.values.set(
    attributes.name,
    text.startsWith(`\${${attributes.name}:-`) && text.endsWith('}')
      ? text.slice(attributes.name.length + 4, -1)
      : text,
  );
}

/** logstash-logback-encoder's MaskingJsonGeneratorDecorator, or one of its pathMask and valueMask children. */
function addDecorator(element: Element, inherited: string, read: Read, draft: Draft): void {
  const [own] = [...childrenNamed(element, 'defaultmask'), ...childrenNamed(element, 'mask')];
  const text = (own && read(own)) ?? inherited;
  for (const child of element.children) {
    const { name, line } = child;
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
      draft.skip(line, `<${name}> ${child.attributes.class ?? ''}`.trim(), 'it is Java code');
  }
}

function addMaskPatterns(layout: Element, read: Read, draft: Draft): string {
  const found = childrenNamed(layout, 'maskpattern').flatMap((child) => {
    const regex = read(child);
    return regex ? [{ regex, line: child.line }] : [];
  });
  const regexes = withCarriedFlags(found.map(({ regex }) => regex));
  regexes.forEach((regex, index) =>
    draft.add('patterns', regex, found[index].line, `<maskPattern> ${regex}`),
  );
  return JSON.stringify(regexes);
}

const DEFINITIONS = ['property', 'variable', 'substitutionproperty', 'springproperty'];
const KNOWN_IN_LAYOUT = ['pattern', 'maskpattern', 'charset', 'outputpatternasheader'];

export function importLogback(root: Element, draft: Draft): void {
  const properties = new Properties(draft);
  const read: Read = ({ text, line, name }) => properties.fill(text.trim(), line, `<${name}>`);
  const layouts: FoundLayout[] = [];
  const patternLists = new Set<string>();
  let isJson = false;

  for (const element of below(root)) {
    const { name, attributes, line, parent } = element;
    const hasRules = childrenNamed(element, 'maskpattern').length > 0;
    if (DEFINITIONS.includes(name)) define(element, properties, draft);
    else if (name === 'include')
      draft.skip(line, `<include> ${Object.values(attributes)[0]}`, 'import that file too');
    else if (name === 'conversionrule')
      draft.skip(
        line,
        `%${attributes.conversionword} (${attributes.converterclass ?? attributes.class})`,
        'it is Java code',
      );
    else if (name === 'springprofile' || name === 'if')
      draft.note(line, `the rules under <${name}> now apply always`);
    else if (attributes.class?.endsWith('MaskingJsonGeneratorDecorator')) {
      isJson = true;
      addDecorator(element, '****', read, draft);
    } else if (name === 'pattern' && !element.children.length) {
      const pattern = properties.fillLayout(element.text.trim(), line, '<pattern>');
      const rendersLine = ['encoder', 'layout'].includes(parent!.name);
      if (pattern)
        layouts.push({
          pattern,
          line,
          rendersLine,
          hasRules: childrenNamed(parent!, 'maskpattern').length > 0,
        });
    } else if (parent?.name === 'layout' && !KNOWN_IN_LAYOUT.includes(name))
      draft.skip(line, `<${name}>`, 'only its Java class knows it');
    else if (!hasRules && /^(?!ch\.qos\.logback\.|net\.logstash\.)./.test(attributes.class ?? ''))
      draft.skip(line, `whatever ${attributes.class} does`, 'it is Java code');
    if (hasRules) patternLists.add(addMaskPatterns(element, read, draft));
  }
  // Joined, the patterns of one appender could shadow those of another.
  if (patternLists.size > 1) draft.set({ overlap: 'all' });
  addLayouts(layouts, 'logback', draft, isJson);
}
