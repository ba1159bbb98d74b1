const given = new Set<string>();
const MAX_REMEMBERED = 1024;

/** A process warning, unless the same one has been given before. It must quote no data. */
export function warnOnce(code: string, message: string): void {
  if (given.has(message) || given.size >= MAX_REMEMBERED) return;
  given.add(message);
  process.emitWarning(message, { type: 'MaskWarning', code });
}
