// Replacement texts: Java's $1, ${name} and \$, and JavaScript's $&, $$ and $<name>.
import { ConfigError } from '../../errors';
import type { Regex } from '../tree/ast';
import type { Hit } from './search';

const REFERENCE = /\\(.?)|\$(?:(\d+)|\{([^}]*)\}|<([^>]*)>|([&$`']))?/gs;

export function compileTemplate(template: string, regex: Regex): (hit: Hit) => string {
  const parts: (string | number)[] = [];
  let end = 0;
  for (const { 0: whole, 1: escaped, 2: digits, 3: braced, 4: angled, 5: sign, index } of template.matchAll(
    REFERENCE,
  )) {
    const fail = (reason: string, fix: string): never => {
      throw new ConfigError(reason, { fix, spot: { text: template, index }, path: ['replacement'] });
    };
    const group = (number: number | undefined): number => {
      if (number === undefined || number > regex.groupCount) {
        return fail(
          `${whole} names no group of the regex`,
          'write $1 for a numbered group, ${name} for a named one, and \\$ for a dollar sign',
        );
      }
      return regex.forgetful.has(number)
        ? fail(
            `${whole} names a group that a round of its repeat may skip, which is not supported`,
            'capture the whole repeat',
          )
        : number;
    };
    parts.push(template.slice(end, index));
    end = index + whole.length;
    if (escaped !== undefined)
      parts.push(escaped || fail('the replacement ends in a backslash', 'write two for a literal backslash'));
    else if (digits) {
      // As in Java, a digit belongs to the number only while such a group exists.
      let length = 1;
      while (length < digits.length && Number(digits.slice(0, length + 1)) <= regex.groupCount) length++;
      parts.push(group(Number(digits.slice(0, length))), digits.slice(length));
    } else if (sign === '&' || sign === '$') parts.push(sign === '&' ? 0 : '$');
    else parts.push(group(regex.names.get(braced ?? angled)));
  }
  parts.push(template.slice(end));

  return ({ branch, match }) => {
    let text = '';
    for (const part of parts)
      text += typeof part === 'string' ? part : (match[part && (branch.slots.get(part) ?? -1)] ?? '');
    return text;
  };
}

/** `Matcher.replaceAll`, given the hits. */
export function replaceHits(text: string, hits: readonly Hit[], replacement: (hit: Hit) => string): string {
  let result = '';
  let end = 0;
  for (const hit of hits) {
    result += text.slice(end, hit.match.index) + replacement(hit);
    end = hit.match.index + hit.match[0].length;
  }
  return result + text.slice(end);
}
