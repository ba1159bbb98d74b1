import { noteCustomSetting } from './custom-settings';
import type { Draft } from './draft';
import { type FoundLayout, addLayouts } from './layouts';
import { withCarriedFlags } from './logback-flags';
import { DEFINITIONS, define } from './logback-properties';
import { addDecorator, patternsInTemplate } from './logstash';
import { Properties } from './properties';
import { SPRING_PATTERNS, SPRING_PATTERN_NOTE, springFile } from './spring-defaults';
import { type Element, type Read, below } from './xml';

interface LayoutElement extends FoundLayout {
  readonly element: Element;
}

/** What has been read of a file so far. */
interface Reading {
  readonly draft: Draft;
  readonly properties: Properties;
  readonly read: Read;
  readonly layouts: LayoutElement[];
  /** Those of Spring Boot's own appenders, which the file's layouts go before. */
  readonly springLayouts: LayoutElement[];
  readonly definitions: { readonly element: Element; readonly value: string }[];
  /** The elements whose mask patterns or decorator rules were carried over. */
  readonly withRules: Element[];
  readonly patternLists: Set<string>;
  isJson: boolean;
}

const KNOWN_SETTINGS = ['pattern', 'layout', 'charset', 'outputpatternasheader', 'immediateflush'];

const isMaskPattern = ({ name, children }: Element): boolean =>
  (name === 'maskpattern' || name === 'patternsproperty') && !children.length;
const isCondition = ({ name }: Element): boolean => name === 'springprofile' || name === 'if';
const isDecorator = ({ attributes }: Element): boolean =>
  !!attributes.class?.endsWith('MaskingJsonGeneratorDecorator');
const isCustom = ({ attributes }: Element): boolean =>
  /^(?!ch\.qos\.logback\.|net\.logstash\.)./.test(attributes.class ?? '');
const around = ({ parent }: Element): Element[] => (parent ? [parent, ...around(parent)] : []);

/** A child of a layout or encoder that no part of this importer reads. */
function isCustomSetting(element: Element): boolean {
  const { name, parent } = element;
  const isOfCustomClass = (parent?.name === 'layout' || parent?.name === 'encoder') && isCustom(parent);
  const isRead = [element, ...below(element)].some(
    (one) => isMaskPattern(one) || isDecorator(one) || one.name === 'providers',
  );
  return isOfCustomClass && !KNOWN_SETTINGS.includes(name) && !isRead;
}

function addMaskPatterns(holder: Element, { draft, read, withRules, patternLists }: Reading): void {
  const found = holder.children.filter(isMaskPattern).flatMap((element) => {
    const regex = read(element);
    return regex ? [{ regex, element }] : [];
  });
  const regexes = withCarriedFlags(found.map(({ regex }) => regex));
  regexes.forEach((regex, index) => {
    const { element } = found[index];
    const { name, tag, line } = element;
    if (!draft.add('patterns', regex, line, `<${tag}> ${regex}`)) return;
    withRules.push(element);
    if (name === 'patternsproperty')
      draft.note(
        line,
        `<${tag}> is read as one regex, which stars its groups, or its match if it has none; compare that with your Java class`,
      );
  });
  patternLists.add(JSON.stringify(regexes));
}

function addPattern(element: Element, { draft, properties, layouts }: Reading): void {
  const { line, tag, text } = element;
  const parent = element.parent!;
  const pattern = properties.fillLayout(text.trim(), line, `<${tag}>`);
  if (!pattern) return;
  const rendersLine = parent.name === 'encoder' || parent.name === 'layout';
  const hasRules = below(parent).some(isMaskPattern);
  const isTemplate = !rendersLine && pattern.startsWith('{');
  for (const one of isTemplate ? patternsInTemplate(pattern, line, draft) : [pattern])
    layouts.push({ pattern: one, line, rendersLine, hasRules, element });
}

function addInclude(element: Element, { draft, properties, springLayouts }: Reading): void {
  const { attributes, line, tag } = element;
  const { resource, file, url } = attributes;
  const spring = springFile(resource);
  if (!spring)
    return draft.skip(line, `<${tag}> ${resource ?? file ?? url ?? ''}`.trim(), 'import that file too');
  for (const [name, pattern] of spring.definesPatterns ? SPRING_PATTERNS : [])
    if (!properties.values.has(name)) properties.values.set(name, pattern);
  for (const name of spring.prints) {
    const pattern = properties.fillLayout(`\${${name}}`, line, `<${tag}>`);
    if (pattern) springLayouts.push({ pattern, line, rendersLine: true, hasRules: false, element });
  }
}

function addElement(element: Element, reading: Reading): void {
  const { draft, properties, read } = reading;
  const { name, tag, attributes, line, children } = element;
  const hasRules = children.some(isMaskPattern);
  if (hasRules) addMaskPatterns(element, reading);
  if (isCustomSetting(element)) return noteCustomSetting(element, draft);
  if (isDecorator(element)) {
    reading.isJson = true;
    if (children.some((child) => /^(?:path|value)(?:s|mask)?$/.test(child.name)))
      reading.withRules.push(element);
    return addDecorator(element, '****', read, draft);
  }
  if (DEFINITIONS.includes(name)) {
    const value = define(element, properties, draft);
    if (value !== undefined) reading.definitions.push({ element, value });
  } else if (name === 'include') addInclude(element, reading);
  else if (name === 'conversionrule') {
    const type = attributes.converterclass ?? attributes.class;
    if (!type?.startsWith('org.springframework.boot.'))
      draft.skip(line, `%${attributes.conversionword} (${type})`, 'it is Java code');
  } else if (name === 'pattern' && !children.length) addPattern(element, reading);
  else if (isCustom(element) && !below(element).some(isMaskPattern))
    draft.skip(line, `whatever ${attributes.class} does`, 'it is Java code');
  else if (!isMaskPattern(element) && element.text.includes('%replace'))
    draft.skip(line, `the %replace in <${tag}>`, 'only a <pattern> is read');
  for (const child of children) addElement(child, reading);
}

/** A `%replace` in a property that no layout was filled from: another profile's value, or one that Spring Boot reads. */
function addUnusedProperties({ definitions, properties, layouts, springLayouts, draft }: Reading): void {
  const used = new Set(properties.used);
  for (const { element, value } of definitions) {
    const { line, tag } = element;
    const name = element.attributes.name!;
    const isConditional = around(element).some(isCondition);
    const isTaken = properties.values.get(name) === value;
    if (used.has(name) && !isTaken && isConditional)
      draft.note(line, `${name} has another value later in the file, which is the one that is filled in`);
    if (!value.includes('%replace') || (used.has(name) && isTaken && !SPRING_PATTERNS.has(name))) continue;
    const rendersLine = SPRING_PATTERNS.has(name);
    if (!used.has(name) && !rendersLine) {
      draft.skip(line, `the %replace in ${name}`, 'no pattern of this file uses that property');
      continue;
    }
    const pattern = properties.fillLayout(value, line, `<${tag}>`);
    if (pattern && ![...layouts, ...springLayouts].some((layout) => layout.pattern.includes(pattern)))
      layouts.push({ pattern, line, rendersLine, hasRules: false, element });
  }
}

export function importLogback(root: Element, draft: Draft): void {
  const properties = new Properties(draft);
  const reading: Reading = {
    draft,
    properties,
    read: ({ text, line, tag }) => properties.fill(text.trim(), line, `<${tag}>`),
    layouts: [],
    springLayouts: [],
    definitions: [],
    withRules: [],
    patternLists: new Set(),
    isJson: false,
  };
  for (const element of root.children) addElement(element, reading);
  addUnusedProperties(reading);
  for (const [name, pattern] of SPRING_PATTERNS)
    if (properties.used.has(name) && properties.values.get(name) === pattern)
      draft.note(undefined, `\${${name}} ${SPRING_PATTERN_NOTE}`);
  // Joined, the patterns of one appender could shadow those of another.
  if (reading.patternLists.size > 1) draft.set({ overlap: 'all' });
  const carried = addLayouts(
    [...reading.layouts, ...reading.springLayouts],
    'logback',
    draft,
    reading.isJson,
  );
  const withRules = [...reading.withRules, ...carried.map(({ element }) => element)];
  for (const { line, tag } of withRules.flatMap(around).filter(isCondition))
    draft.note(line, `the rules under <${tag}> now apply always`);
}
