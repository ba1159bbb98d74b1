// Shortens a JSON object that is too long to parse.
import { closingQuote } from '../escapes';

/** The places of the commas between the object's own members, and of its closing brace. */
function memberEnds(json: string): number[] | undefined {
  const ends: number[] = [];
  for (let at = 0, depth = 0; at >= 0 && at < json.length; at++) {
    const char = json[at];
    if (char === '"') at = closingQuote(json, at + 1);
    if (at < 0) break;
    if (char === '{' || char === '[') depth++;
    else if (char === ',' && depth === 1) ends.push(at);
    else if ((char === '}' || char === ']') && --depth === 0)
      return at === json.length - 1 ? [...ends, at] : undefined;
  }
  return undefined;
}

/** Puts the placeholder in each member longer than its share of `maxLength`. Undefined if the text is no object. */
export function withoutLongMembers(json: string, maxLength: number, placeholder: string): string | undefined {
  const ends = json[0] === '{' ? memberEnds(json) : undefined;
  if (!ends) return undefined;
  const members = ends.map((end, index) => json.slice((ends[index - 1] ?? 0) + 1, end));
  const shortened = members.map((member) => {
    const key = member.slice(0, closingQuote(member, member.indexOf('"') + 1) + 1);
    const isKept = member.length <= maxLength / members.length || key.trim() === '"level"';
    return isKept ? member : `${key}:${JSON.stringify(placeholder)}`;
  });
  return `{${shortened.join()}}`;
}
