import type { Report } from './detector';

/** For a gate that no regex can make tight enough: whether the finder reports anything in the text. */
export function findsAny(find: (text: string, report: Report) => void, text: string): boolean {
  let isFound = false;
  find(text, () => void (isFound = true));
  return isFound;
}
