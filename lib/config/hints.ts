// A preset's hints, as field names.
import { type FieldName, endingOf } from '../data/fields';
import { unlessLookAlike } from '../detectors/look-alikes';
import type { NameHint } from '../detectors/name-hints';
import { FOUR_STARS } from '../strategies/mask';
import { endOf } from '../support/matching';

const SUFFIX = '[\\w-]{0,24}';

export const byHint = ({ name: label, words, endings, mayHaveSpaces, isSecret }: NameHint): FieldName => ({
  rule: { kind: 'field', name: `field ${label}`, mask: FOUR_STARS },
  isExact: false,
  isHint: true,
  endings: endings.map((glob) => endingOf(glob, SUFFIX)),
  matches: ({ name, words: spelt }) =>
    (mayHaveSpaces || !name.includes(' ')) && endOf(words, spelt(), spelt().length) !== -1,
  testFor(name) {
    const isNoLookAlike = unlessLookAlike(name);
    return (mention) => (isSecret?.(mention) ?? true) && isNoLookAlike(mention);
  },
});
