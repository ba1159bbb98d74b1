// The parts of a multipart/form-data body.
import { eachMatch, until } from '../../support/matching';
import type { Syntax } from './name-search';

const HEAD =
  /form-data; ?name="([^"\r\n]{1,128})"[^\r\n]{0,512}\r?\n(?:[\w-]{1,64}:[^\r\n]{0,512}\r?\n){0,8}\r?\n/gi;
const BOUNDARY = /\r?\n--(?!---(?:BEGIN|END) )/g;

/** The name of the part whose head a text ends with. The form-data package keeps head and value as two items. */
export function nameOfPart(text: string): string | undefined {
  const head = text.endsWith('\r\n\r\n') ? [...text.matchAll(new RegExp(HEAD))].at(-1) : undefined;
  return head && head.index + head[0].length === text.length ? head[1] : undefined;
}

export const multipart: Syntax = {
  marker: /form-data;/i,
  find(search) {
    eachMatch(HEAD, search.text, ({ 1: name }, start) => {
      if (!search.names(name)) return start;
      const end = until(BOUNDARY, search.text, start);
      search.hide(name, { start, end });
      return end;
    });
  },
};
