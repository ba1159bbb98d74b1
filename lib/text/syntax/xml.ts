// Values that an XML element names, as in `<password>x</password>`.
import { endOf, matchAt } from '../../support/matching';
import type { NameSearch } from './name-search';

const TAG_END = /(?<=<(\/?)((?:[\w.-]{1,64}:)?([\p{L}\p{N}_.-]{1,128})))>/uy;

/**
 * Hides the content of the element whose tag ends at a place, and gives its end.
 * An element is known by its closing tag, since the opening one may have attributes.
 */
export function hideElement(
  search: NameSearch,
  at: number,
  searchedUntil: Map<string, number>,
): number | undefined {
  const { text } = search;
  const [, slash, tag, name] = matchAt(TAG_END, text, at) ?? [];
  if (name === undefined || !search.names(name)) return undefined;
  let [start, end] = [at + 1, at + 1];
  if (slash) {
    end = at - tag.length - 2;
    const floor = searchedUntil.get(tag) ?? (searchedUntil.size < 32 ? 0 : Math.max(0, end - 4096));
    searchedUntil.set(tag, at);
    const before = text.slice(floor, end);
    let open = before.indexOf(`<${tag}`);
    while (
      open >= 0 &&
      !/^(?:>|\s[^<>]{0,512}(?<!\/)>)/.test(before.slice(open + tag.length + 1, open + tag.length + 520))
    ) {
      open = before.indexOf(`<${tag}`, open + 1);
    }
    if (open < 0) return undefined;
    start = floor + before.indexOf('>', open) + 1;
  } else {
    // The text may be cut short before the closing tag.
    // A usage text, such as "`Bearer <token>`.", has no content.
    if (search.isLenient(name) && /[`'",.)\]]/.test(text[start] ?? '')) return undefined;
    end = Math.max(end, endOf(/[^\s<][^<\n]*/y, text, start));
  }
  const content = text.slice(start, end);
  const inner =
    /^\s*<!\[CDATA\[/.test(content) && content.trimEnd().endsWith(']]>')
      ? content.trim().slice(9, -3)
      : content.trim();
  if (inner === 'null') return undefined;
  start += inner ? content.lastIndexOf(inner) : 0;
  return search.hide(name, { start, end: start + inner.length });
}
