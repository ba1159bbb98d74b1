const FLAT_PAIRS = /^raw(?:Headers|Trailers)$/;

/** The name that an array gives to one of its items: Node's `rawHeaders`, `[name, value]` entries, and `--name value`. */
export function nameOfItem(
  items: readonly unknown[],
  index: number,
  arrayKey: string | number | undefined,
): string | undefined {
  const before = items[index - 1];
  if (typeof before !== 'string') return undefined;
  if (before.startsWith('--')) return String(items[index]).startsWith('--') ? undefined : before;
  const isPair =
    typeof arrayKey === 'string'
      ? index % 2 === 1 && FLAT_PAIRS.test(arrayKey)
      : arrayKey !== undefined && items.length === 2;
  return isPair ? before : undefined;
}
