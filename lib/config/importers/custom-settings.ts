// An element that only a Java class understands. Its name and value suggest where it belongs in a policy.
import type { Policy } from '../policy';
import type { Draft } from './draft';
import { type Element, below } from './xml';

/** The first that fits the names of the element and its children, or its value. */
const GUESSES: readonly { readonly key: keyof Policy; readonly name: RegExp; readonly value?: RegExp }[] = [
  {
    key: 'replace',
    name: /(?:regex|pattern|search).* .*(?:replace|mask)|replace.* .*(?:regex|pattern|search)/,
  },
  { key: 'replace', name: /substitut/, value: /\$\d/ },
  { key: 'enabled', name: /^(?:mask\w*)?enabled?$/ },
  { key: 'patterns', name: /regex/, value: /\\[dwsS]|\.[*+]|\][*+{]|\(\?/ },
  { key: 'paths', name: /(?:json|mask)paths?\b|^paths?\b/, value: /^\$\./ },
  { key: 'fields', name: /field|key|names|word|param|header|propert|attribute/ },
  { key: 'patterns', name: /pattern/ },
  { key: 'mask', name: /(?:mask|replace)(?:ment|with|char\w*|symbol|value|text|string)?$|placeholder/ },
  { key: 'fields', name: /sensitive|secret|mask|redact/, value: /^\w+(?:\s*[,|;]\s*\w+)+$/ },
];

const valueOf = ({ text, attributes }: Element): string =>
  text.trim().replace(/\s*\n\s*/g, ' ') || Object.values(attributes).join(' ');

export function noteCustomSetting(element: Element, draft: Draft): void {
  const parts = [element, ...below(element)];
  const names = parts.map(({ name }) => name).join(' ');
  const filled = parts.filter(valueOf);
  const shown = parts.filter((part) => part === element || valueOf(part));
  const isCosmetic = /format|separator|charset|timezone|pretty/.test(element.name);
  const guess = GUESSES.find(
    ({ name, value }) => name.test(names) || filled.some((part) => value?.test(valueOf(part))),
  );
  const otherwise = isCosmetic ? '' : '; if it names what to hide, "fields" or "patterns" may fit';
  draft.skip(
    element.line,
    shown.map((part) => `<${part.tag}> ${valueOf(part)}`.trim()).join(' '),
    `only its Java class knows what it means${guess ? `; the policy key "${guess.key}" may fit` : otherwise}`,
  );
}
