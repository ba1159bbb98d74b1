import { isObject } from '../support/objects';
import type { Render } from './event';
import { type Throwable, errorOf, show } from './values';

const MAX_CAUSES = 32;

function causesOf(error: Throwable): unknown[] {
  const chain: unknown[] = [error];
  for (
    let cause = error.cause;
    cause != null && !chain.includes(cause) && chain.length < MAX_CAUSES;
    cause = (cause as Throwable).cause
  )
    chain.push(cause);
  return chain;
}

function describe(error: unknown, frames: number): string {
  const { stack, errors } = Object(error) as Throwable;
  let seen = 0;
  const lines = (typeof stack === 'string' ? stack : show(error))
    .split('\n')
    .filter((line) => !/^\s+at /.test(line) || seen++ < frames);
  const suppressed = Array.isArray(errors)
    ? errors.filter((inner) => typeof Object(inner).stack === 'string')
    : [];
  const indented = suppressed.map(
    ({ stack: inner }) => `\tSuppressed: ${describe({ stack: inner }, frames).replaceAll('\n', '\n\t')}`,
  );
  return [...lines, ...indented].join('\n');
}

/** The stack with its causes, each line ended. `frames` limits the frames of each. */
export const renderThrowable =
  (rootFirst: boolean, frames = Infinity): Render =>
  (event) => {
    const error = errorOf(event);
    if (!error) return '';
    // A cause that is plain data is printed as JSON, where a path could not be followed.
    const hasData = causesOf(error).some((link) => isObject(link) && typeof link.stack !== 'string');
    const chain = causesOf((hasData && errorOf(event.masked())) || error).map((link) =>
      describe(link, frames),
    );
    return `${rootFirst ? chain.reverse().join('\nWrapped by: ') : chain.join('\nCaused by: ')}\n`;
  };
