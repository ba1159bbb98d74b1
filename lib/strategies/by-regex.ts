import { ConfigError } from '../errors';
import { groupStart } from '../regex/search/branch';
import { capturingSecrets } from '../regex/java/semantics';
import { type RegexSource, parseRegex } from '../regex/parse';
import { Search } from '../regex/search/search';
import { compileTemplate, replaceHits } from '../regex/search/template';
import { type Mask, type Site, partial } from './mask';

const NAME = 'the regex of a mask';

/** Stars one group of each match, or every group if none is named. */
export function starGroup(source: RegexSource, group: number | string | undefined, char = '*'): Mask {
  const parsed = parseRegex(source);
  const index = typeof group === 'string' ? (parsed.names.get(group) ?? Infinity) : group;
  if (index !== undefined && index > parsed.groupCount) {
    throw new ConfigError(`the regex has no group ${group}`, {
      fix: 'count its groups from 1',
      path: ['group'],
    });
  }
  const search = new Search([capturingSecrets(parsed)], [NAME]);
  const isForgetful = index !== undefined && parsed.forgetful.has(index);
  return partial((text, { budget }) => {
    const units = text.split('');
    for (const { branch, match } of search.find(text, budget)) {
      if (index === 0 || isForgetful) units.fill(char, match.index, match.index + match[0].length);
      for (const placed of branch.groups) {
        if (!match[placed.slot] || (index !== undefined && placed.slot !== branch.slots.get(index))) continue;
        const start = groupStart(match, placed);
        units.fill(char, start, start + match[placed.slot].length);
      }
    }
    return units.join('');
  });
}

export function rewrite(source: RegexSource, replacement: string): Mask {
  const regex = parseRegex(source);
  const search = new Search([regex], [NAME]);
  const template = compileTemplate(replacement, regex);
  return partial((text, { budget }) => replaceHits(text, search.find(text, budget), template));
}

const CONDITIONS = new Map([
  ['phone', '^1\\d{10}\\z'],
  ['email', '^[^\\s@]+@[^\\s@.]+\\.[^\\s@]+\\z'],
  ['identity', '^(?:\\d{15}|\\d{18})\\z'],
  ['other', '^'],
]);

/** The `if` of a mask in a list. */
export function condition(source: RegexSource): (text: string, site: Site) => boolean {
  const search = new Search([parseRegex(CONDITIONS.get(source as string) ?? source)], [NAME]);
  return (text, { budget }) => search.find(text, budget).length > 0;
}
