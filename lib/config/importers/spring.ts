// Spring Boot's application.yml and application.properties, whose patterns are Logback's.
import type { Draft } from './draft';
import { addLayouts } from './layouts';
import { Properties } from './properties';
import type { Setting } from './settings';

const keyOf = ({ path }: Setting): string => path.join('.');

export const isSpring = (settings: readonly Setting[]): boolean =>
  settings.some((setting) => /^(?:logging|spring|server|management)\./.test(keyOf(setting)));

export function importSpring(settings: readonly Setting[], draft: Draft): void {
  const properties = new Properties(draft);
  // Spring writes a default as ${name:default}, and Logback as ${name:-default}.
  const asLogback = (text: string): string => text.replace(/(\$\{[\w.-]+):(?!-)/g, '$1:-');
  for (const setting of settings) properties.values.set(keyOf(setting), asLogback(setting.value));
  const layouts = settings.flatMap((setting) => {
    const [key, { value, line }] = [keyOf(setting), setting];
    if (key === 'logging.config') draft.skip(line, `${key} ${value}`, 'import that file too');
    const pattern =
      /^logging\.pattern\.(?:console|file)$/.test(key) && properties.fillLayout(asLogback(value), line, key);
    return pattern ? { pattern, line, hasRules: false, rendersLine: true } : [];
  });
  addLayouts(layouts, 'logback', draft);
}
