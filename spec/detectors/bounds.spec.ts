// Each bound of the bearer detector, of harmless links and of error causes, with a sample on either side of it.
import { expect } from 'chai';
import { inEachWiring } from '../support/line-wirings';

const letters = (count) => 'thunderstormwatchersmeetinglocationsnearby'.slice(0, count);
const capitals = (count) => letters(count).toUpperCase();
const spaces = (count) => ' '.repeat(count);

/** A row is a bound and its samples. What stands between ‹ and › has to become stars, and all else has to stay. */
function holdsBounds(policy, rows) {
  for (const [bound, ...samples] of rows) {
    it(bound, () => {
      const log = inEachWiring(policy);
      for (const sample of samples) {
        for (const { wiring, line } of log(sample.replace(/[‹›]/g, '')))
          expect(line.replace(/\*+/g, '*'), `${wiring}: ${sample}`).to.equal(sample.replace(/‹.*?›/g, '*'));
      }
    });
  }
}

describe('the bounds of the bearer detector', () => {
  const afterName = (name, gap, token) => `${name}:${spaces(gap - 1)}Bearer ${token}`;

  holdsBounds({ detect: ['bearer'] }, [
    [
      '1 to 8 spaces before the token',
      'Bearer ‹k7Qx92mP›',
      `Bearer${spaces(8)}‹k7Qx92mP›`,
      `Bearer${spaces(9)}k7Qx92mP`,
    ],
    ['a token of 6 characters or more', 'Bearer ‹k7Qx92›', 'Bearer k7Qx9'],
    [
      'words of up to 40 characters are no token',
      `Bearer ${'plum-'.repeat(7)}kettl`,
      `Bearer ‹${'plum-'.repeat(7)}kettle›`,
    ],
    [
      'a placeholder of 3 to 40 capitals',
      `Authorization: Bearer ‹%${capitals(2)}›`,
      `Authorization: Bearer %${capitals(3)}`,
      `Authorization: Bearer %${capitals(40)}`,
      `Authorization: Bearer ‹%${capitals(41)}›`,
    ],
    ['a Basic credential of 4 characters or more', `Basic ‹${btoa('a:b')}›`, 'Basic YTo'],
    ['up to 2 characters of padding', `Basic ‹${btoa('ann:pw7')}›`, `Basic ${btoa('ann:pw7')}=`],
    [
      'up to 6 characters after "authorization"',
      afterName('authorization', 6, '‹plum›'),
      afterName('authorization', 7, 'plum'),
    ],
    ['up to 6 characters after "auth"', afterName('auth', 6, '‹plum›'), afterName('auth', 7, 'plum')],
    [
      'up to 6 characters after "authentication"',
      afterName('authentication', 6, '‹plum›'),
      afterName('authentication', 7, 'plum'),
    ],
    [
      'a parameter of up to 30 letters after the token',
      `auth: Bearer ‹plum› ${letters(30)}=1`,
      `auth: Bearer plum ${letters(31)}=1`,
    ],
  ]);
});

describe("the bounds of a harmless link under a secret's name", () => {
  const stays = (link) => `{"token":"${link}"}`;
  const hidden = (link) => stays(`‹${link}›`);
  const SITE = 'https://example.com';
  const ofLength = (length) => SITE.padEnd(length, '/docs');

  holdsBounds({ extends: ['defaults'] }, [
    ['up to 512 characters', stays(ofLength(512)), hidden(ofLength(513))],
    [
      'a parameter of 1 to 3 digits',
      stays(`${SITE}/a?page=1`),
      stays(`${SITE}/a?page=123`),
      hidden(`${SITE}/a?page=1234`),
    ],
    ['a segment of 1 to 3 digits', stays(`${SITE}/1`), stays(`${SITE}/123`), hidden(`${SITE}/1234`)],
    ['a first word of up to 15 letters', stays(`${SITE}/${letters(15)}`), hidden(`${SITE}/${letters(16)}`)],
    [
      'a later word of up to 15 letters',
      stays(`${SITE}/a-${letters(15)}`),
      hidden(`${SITE}/a-${letters(16)}`),
    ],
    ['one digit after a word', stays(`${SITE}/oauth2`), hidden(`${SITE}/oauth27`)],
  ]);
});

describe("the bounds of an error's cause after a secret's name", () => {
  const failed = (cause) => `Failed to refresh token: ${cause}`;

  holdsBounds({ extends: ['defaults'] }, [
    [
      'an E and 4 to 14 capitals',
      ...[`‹E${capitals(3)}›`, `E${capitals(4)}`, `E${capitals(14)}`, `‹E${capitals(15)}›`].map(failed),
    ],
    ['a code of 4 to 7 digits', ...['‹ORA-123›', 'ORA-1234', 'ORA-1234567', '‹ORA-12345678›'].map(failed)],
    ['a status from 400 to 599', ...['‹399›', '400', '599', '‹600›', '‹40›', '‹4000›'].map(failed)],
    [
      'up to 2 words between the verb and the name',
      failed('quota exceeded'),
      'Failed to refresh our cached token: quota exceeded',
      'Failed to refresh our own cached token: ‹quota› exceeded',
    ],
    [
      'a first word of up to 13 letters',
      ...[`${letters(13)} exceeded`, `‹${letters(14)}› exceeded`].map(failed),
    ],
    [
      'a second word of 2 to 14 letters',
      ...[`‹quota› x`, 'quota up', `quota ${letters(14)}`, `‹quota› ${letters(15)}`].map(failed),
    ],
  ]);
});
