// Works out where in a JSON text each span lies, for the `path` of an `onMask` event.
import { unescape } from '../escapes';
import type { Span } from '../span';
import { type JsonTokens, Token } from './tokens';

export type Located = Pick<Span, 'start' | 'end' | 'path'>;

/** Tells each span the path of the value that it lies in. */
export function notePaths(
  text: string,
  { kinds, starts, ends }: JsonTokens,
  spans: readonly Located[],
): void {
  const waiting = spans.toSorted((a, b) => b.end - a.end);
  const open = [{ end: ends[0], step: -1 as string | number }];
  for (let token = 1; token < kinds.length && waiting.length; token++) {
    while (starts[token] >= open.at(-1)!.end) open.pop();
    const holder = open.at(-1)!;
    if (kinds[token] === Token.Key) holder.step = unescape(text.slice(starts[token] + 1, ends[token] - 1));
    else if (typeof holder.step === 'number') holder.step++;

    const isEntered = kinds[token] >= Token.Object && waiting.at(-1)!.start > starts[token];
    if (isEntered) open.push({ end: ends[token], step: -1 });
    else if (waiting.at(-1)!.end <= ends[token]) {
      // A key that holds a secret is left out of the path.
      const path = open.slice(0, kinds[token] === Token.Key ? -1 : undefined).map(({ step }) => step);
      while (waiting.length && waiting.at(-1)!.end <= ends[token]) waiting.pop()!.path = path;
    }
    while (!isEntered && starts[token + 1] < ends[token]) token++;
  }
}
