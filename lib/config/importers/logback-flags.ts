// Logback joins its patterns with |, so a flag that one sets outside any group holds in all the later ones.
const PART = /\\Q.*?(?:\\E|$)|\\.|\(\?([a-zA-Z]*)(?:-([a-zA-Z]*))?\)|\[\^?\]?|[()\]]/gs;

/** Each pattern with the flags that the earlier ones left, written out. */
export function withCarriedFlags(patterns: readonly string[]): string[] {
  const flags = new Set('m');
  return patterns.map((pattern) => {
    const carried = [...flags].filter((flag) => flag !== 'm').join('') + (flags.has('m') ? '' : '-m');
    let [groups, classes] = [0, 0];
    for (const { 0: part, 1: on, 2: off = '' } of pattern.matchAll(PART)) {
      if (part[0] === '[') classes++;
      else if (classes) classes -= Number(part === ']');
      else if (on === undefined) groups += Number(part === '(') - Number(part === ')');
      else if (!groups) {
        for (const flag of on) flags.add(flag);
        for (const flag of off) flags.delete(flag);
      }
    }
    return carried && !pattern.startsWith(`(?${carried})`) ? `(?${carried})${pattern}` : pattern;
  });
}
