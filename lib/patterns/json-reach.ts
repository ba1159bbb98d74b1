// Tells how much of a JSON line a regex has to be run on. For most regexes, each value alone is enough.
import { mentions } from '../regex/search/required';
import { type Regex, descendants } from '../regex/tree/ast';
import { has } from '../regex/tree/charset';
import { joinPatterns } from '../regex/tree/emit';
import { JSON_SYNTAX } from '../text/gates';

/** `^\d+$` has to see each string alone as well as the whole line. */
export const isAnchored = ({ root }: Regex): boolean =>
  descendants(root).some((node) => node.type === 'assertion' && /[$^]/.test(node.source));

/** `id=(\S+)` can run over a quote or a comma, and so may match more in the line than in any value. */
export const readsJsonSyntax = (regex: Regex): boolean =>
  isAnchored(regex) ||
  descendants(regex.root).some(
    (node) => node.type === 'set' && [...JSON_SYNTAX].some((char) => has(node.set, char.charCodeAt(0))),
  );

/** `"SSN":"(.*?)"` has to see a value together with its key. */
export const spellsJson = ({ root }: Regex): boolean => mentions(root, '"') + mentions(root, ':') > 0;

/** `\\"pin\\":(\d+)` has to see a value with its escapes. */
export const spellsEscapes = ({ root }: Regex): boolean => mentions(root, '\\') > 0;

/** `"type":"pin","value":"(\d+)"` has to see several members at once. */
export const spellsMembers = ({ root }: Regex): boolean =>
  mentions(root, '"') > 0 && (mentions(root, ':') > 1 || [...',{['].some((char) => mentions(root, char) > 0));

/** The JSON writer adds these words. `(true)` matches in the line of `{ ok: true }`, which holds no such string. */
const JSON_WORDS = ['true', 'false', 'null', 'Circular'];

export const matchesJsonWord = (regex: Regex): boolean =>
  JSON_WORDS.some((word) => word.search(joinPatterns([regex])) !== -1);
