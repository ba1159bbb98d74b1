// logback-desensitize.yml: keys, each with the range of its value to hide.
import { ConfigError, type PolicyPath } from '../../errors';
import type { MaskOptions } from '../../strategies/mask-spec';
import { readDocument } from '../documents';
import type { Draft } from './draft';

type Mapping = Readonly<Record<string, unknown>>;

const ROOT = 'log-desensitize';
const DEFAULT_REGEXES = ['phone', 'email', 'identity', 'other'];

const isMapping = (value: unknown): value is Mapping =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const listOf = (value: unknown): unknown[] => [value ?? []].flat();
const isOn = (value: unknown, otherwise: boolean): boolean =>
  value === undefined || value === null ? otherwise : /^(?:true|yes|on)$/i.test(String(value));

export function importDesensitize(file: string, draft: Draft): void {
  const document = readDocument(file);
  const settings = isMapping(document.value) ? document.value[ROOT] : undefined;
  if (!isMapping(settings))
    throw new ConfigError(`the file has no "${ROOT}" section`, {
      file,
      fix: 'name a logback-desensitize.yml',
    });
  const lineOf = (...path: PolicyPath): number => document.locate([ROOT, ...path]).line;

  /** What cannot be read hides the whole value, so that nothing that Java hid becomes visible. */
  function maskOf(rule: unknown, line: number): MaskOptions[] {
    const { position, defaultRegex, customRegex } = isMapping(rule) ? rule : ({} as Mapping);
    const isCustom = typeof customRegex === 'string' || typeof customRegex === 'number';
    if (defaultRegex !== undefined && !DEFAULT_REGEXES.includes(String(defaultRegex))) {
      draft.skip(line, `defaultRegex ${String(defaultRegex)}`, `it is none of ${DEFAULT_REGEXES.join(', ')}`);
      return [];
    }
    const test = isCustom
      ? `^(?:${customRegex})$`
      : defaultRegex === 'other'
        ? undefined
        : (defaultRegex as string | undefined);
    const mask = {
      ...(test && { if: test }),
      ...(position === 'password' ? { text: '******' } : { position: String(position) }),
    };
    return draft.accepts(
      { fields: [{ name: 'key', mask }] },
      line,
      'a rule, whose values are now hidden whole,',
    )
      ? [mask]
      : [];
  }

  function add(keys: unknown, rules: readonly unknown[], line: number): void {
    const names = String(keys ?? '')
      .split(/[,，]/)
      .map((name) => name.trim())
      .filter(Boolean);
    const masks = rules.flatMap((rule) => maskOf(rule, line));
    const mask = masks.length > 1 ? masks : (masks[0] ?? 'stars');
    draft.add('fields', { name: names.length === 1 ? names[0] : names, mask }, line, 'the rule');
  }

  if (!isOn(settings.open, false)) {
    draft.set({ enabled: false });
    draft.note(undefined, '"open" is not true, so the policy has "enabled": false and masks nothing');
  }
  if (!isOn(settings.ignore, true)) draft.set({ caseSensitive: true });
  listOf(settings.patterns).forEach((entry, index) => {
    const { key, custom } = isMapping(entry) ? entry : ({} as Mapping);
    add(key, listOf(custom), lineOf('patterns', index));
  });
  for (const [key, position] of listOf(settings.pattern).filter(isMapping).flatMap(Object.entries))
    add(key, [{ position }], lineOf('pattern', key));
  for (const key of Object.keys(settings))
    if (!['open', 'ignore', 'pattern', 'patterns'].includes(key))
      draft.skip(lineOf(key), `"${key}"`, 'it is not a known setting');
}
