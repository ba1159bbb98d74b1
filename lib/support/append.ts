/** Starts a list with its first item. Pushing to an empty one would make room for seventeen. */
export function append<T>(list: T[] | undefined, item: T): T[] {
  if (list === undefined) return [item];
  list.push(item);
  return list;
}
