/** Computes a value on first use, and keeps it. */
export function lazy<T extends object | string>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}
