// Spring Boot's application.yml and application.properties, whose patterns are Logback's.
import type { Draft } from './draft';
import { addLayouts } from './layouts';
import { Properties } from './properties';
import type { Setting } from './settings';
import { SPRING_PATTERNS, SPRING_PATTERN_NOTE, SPRING_SETTINGS } from './spring-defaults';

const keyOf = ({ path }: Setting): string => path.join('.');

export const isSpring = (settings: readonly Setting[]): boolean =>
  settings.some((setting) => /^(?:logging|spring|server|management)\./.test(keyOf(setting)));

export function importSpring(settings: readonly Setting[], draft: Draft): void {
  const properties = new Properties(draft);
  // Spring writes a default as ${name:default}, and Logback as ${name:-default}.
  const asLogback = (text: string): string => text.replace(/(\$\{[\w.-]+):(?!-)/g, '$1:-');
  for (const setting of settings) properties.values.set(keyOf(setting), asLogback(setting.value));
  const parts = settings.filter((setting) => SPRING_SETTINGS.has(keyOf(setting)));
  for (const part of parts) properties.values.set(SPRING_SETTINGS.get(keyOf(part))!, asLogback(part.value));
  const layouts = settings.flatMap((setting) => {
    const [key, { value, line }] = [keyOf(setting), setting];
    if (key === 'logging.config') draft.skip(line, `${key} ${value}`, 'import that file too');
    const pattern =
      /^logging\.pattern\.(?:console|file)$/.test(key) && properties.fillLayout(asLogback(value), line, key);
    return pattern ? { pattern, line, hasRules: false, rendersLine: true } : [];
  });
  if (parts.length && !layouts.length) {
    const { line } = parts[0];
    const pattern = properties.fillLayout(SPRING_PATTERNS.get('CONSOLE_LOG_PATTERN')!, line, keyOf(parts[0]));
    if (pattern) layouts.push({ pattern, line, hasRules: false, rendersLine: true });
    draft.note(line, `the pattern around ${keyOf(parts[0])} ${SPRING_PATTERN_NOTE}`);
  }
  addLayouts(layouts, 'logback', draft);
}
