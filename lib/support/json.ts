import { lazy } from './lazy';

const library = lazy(() => require('safe-stable-stringify') as typeof import('safe-stable-stringify'));

/** As winston's `json()` writes it: with sorted keys, a BigInt as a string, and no error for a cycle. */
export const stringify = (value: unknown): string =>
  library().stringify(value, (_key, inner: unknown) => (typeof inner === 'bigint' ? String(inner) : inner)) ??
  'null';
