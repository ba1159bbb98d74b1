// <property> and its kin in a Logback file.
import type { Draft } from './draft';
import type { Properties } from './properties';
import type { Element } from './xml';

export const DEFINITIONS: readonly string[] = [
  'property',
  'variable',
  'substitutionproperty',
  'springproperty',
];

/** Gives the value that the element sets, if it sets one. */
export function define(element: Element, properties: Properties, draft: Draft): string | undefined {
  const { tag, attributes, line } = element;
  const { name, file, resource } = attributes;
  const isSpring = element.name === 'springproperty';
  const value = isSpring ? attributes.defaultvalue : attributes.value;
  if (isSpring)
    draft.note(line, `<${tag}> ${name} has ${value === undefined ? 'no' : 'only its default'} value here`);
  else if (file ?? resource)
    draft.skip(line, `<${tag}> from ${file ?? resource}`, 'other files are not read');
  else if (value === undefined) draft.skip(line, `<${tag}>`, 'it has no "value" attribute');
  if (name === undefined || value === undefined) return undefined;
  // Logback 1.2 unescapes a property, so its users double each backslash. Read as written, those would match nothing.
  const isDoubled = /\\\\[dwsDWSb.]/.test(value) && !value.replaceAll('\\\\', '').includes('\\');
  if (isDoubled)
    draft.note(line, `the doubled backslashes of ${name} are read as single ones, as in Logback 1.2`);
  const text = (isDoubled ? value.replaceAll('\\\\', '\\') : value).trim();
  // In the value of NAME, ${NAME} means its earlier value, and ${NAME:-default} falls back on the default.
  const earlier = properties.values.get(name);
  const isFallback = text.startsWith(`\${${name}:-`) && text.endsWith('}');
  const own = isFallback
    ? (earlier ?? text.slice(name.length + 4, -1))
    : text.replaceAll(`\${${name}}`, (reference) => earlier ?? reference);
  properties.values.set(name, own);
  return own;
}
