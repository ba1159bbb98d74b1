// ${name} and ${name:-default}, as Logback and Log4j2 fill them in.
import type { Draft } from './draft';
import { UNREAD } from './xml';

const MAX_DEPTH = 16;
const MAX_LENGTH = 1 << 16;

/** Stands in a layout for a property that has no value. */
export const UNKNOWN = '\ufffe';

function closingBrace(text: string, open: number): number {
  for (let at = open, depth = 0; at < text.length; at++) {
    depth += Number(text[at] === '{') - Number(text[at] === '}');
    if (!depth) return at;
  }
  return -1;
}

export class Properties {
  readonly values = new Map<string, string>();
  /** The names that a text has referred to. */
  readonly used = new Set<string>();
  /** In a replacement, ${name} may mean one of these groups of a regex. */
  private readonly groupNames = new Set<string>();

  constructor(private readonly draft: Draft) {}

  /** The text filled in; nothing, and a note, if a value is not in the file. */
  fill(text: string, line: number, what: string): string | undefined {
    const missing: string[] = [];

    const filled = this.expand(text, 0, missing);
    const unknown = missing.find((name) => !this.groupNames.has(name));
    if (filled.includes(UNREAD)) this.draft.skip(line, what, 'it needs an entity that is not read');
    else if (unknown !== undefined) this.draft.skip(line, what, `\${${unknown}} has no value in this file`);
    else return filled;
    return undefined;
  }

  /** The same for a layout, whose rules do not depend on all of it. */
  fillLayout(text: string, line: number, what: string): string | undefined {
    const missing: string[] = [];
    const filled = this.expand(text, 0, missing);
    if (filled.includes(UNREAD) || missing.includes(UNREAD)) return this.fill(text, line, what);
    return missing
      .filter((name) => !this.groupNames.has(name))
      .reduce((layout, name) => {
        this.draft.note(line, `\${${name}} has no value in this file, and is left out`);
        return layout.replaceAll(`\${${name}}`, UNKNOWN);
      }, filled);
  }

  private expand(text: string, depth: number, missing: string[]): string {
    for (const [, name] of text.matchAll(/\(\?<(\w+)>/g)) this.groupNames.add(name);
    let [filled, at] = ['', 0];
    for (let open; (open = text.indexOf('${', at)) >= 0 && !missing.includes(UNREAD);) {
      const close = closingBrace(text, open + 1);
      if (close < 0) break;
      const [, name, fallback] = /^(.*?)(?::-(.*))?$/s.exec(text.slice(open + 2, close))!;
      this.used.add(name);
      const value = this.values.get(name) ?? fallback;
      // Properties that define each other, or double at each step.
      if (depth > MAX_DEPTH || filled.length > MAX_LENGTH) missing.push(name, UNREAD);
      else if (value === undefined) missing.push(name);
      filled +=
        text.slice(at, open) + (value === undefined ? `\${${name}}` : this.expand(value, depth + 1, missing));
      at = close + 1;
    }
    return filled + text.slice(at);
  }
}
