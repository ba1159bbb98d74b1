// A preset's hints, as field names.
import { type FieldName, endingOf, endsInWords } from '../data/fields';
import { unlessLookAlike } from '../detectors/spare/look-alikes';
import type { NameHint } from '../detectors/names/hints';
import type { Mask } from '../strategies/mask';

/** What a star at the end of an ending stands for. In data, too, a hint reads a name's last 96 characters. */
const SUFFIX = '[\\w-]{0,96}';

export const byHint = (
  { name: label, words, endings, mayHaveSpaces, isSecret }: NameHint,
  mask: Mask,
): FieldName => {
  const stems = endings.map((glob) => glob.replace('*', ''));
  return {
    rule: { kind: 'field', name: `field ${label}`, mask },
    isExact: false,
    stems,
    endings: endings.map((glob) => endingOf(glob, SUFFIX)),
    // The stems come first, since some of the regexes take milliseconds to compile.
    matches: (key) =>
      (mayHaveSpaces || !key.name.includes(' ')) &&
      (!stems.length || stems.some((stem) => key.joinedWords().includes(stem))) &&
      endsInWords(key, words),
    testFor(name) {
      const isNoLookAlike = unlessLookAlike(name);
      return (mention) => (isSecret?.(mention) ?? true) && isNoLookAlike(mention);
    },
  };
};
