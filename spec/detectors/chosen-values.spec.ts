// Values that people chose, and random ones, under names that the presets do not list. Invented and model-labelled.
import { expect } from 'chai';
import { inEachWiring } from '../support/line-wirings';
import { filler } from '../support/samples';

const CHOSEN = 'Harbor7-lamp';
const KEY = filler(32);

const LINES = [
  `PASSWORD_SMTP=‹${CHOSEN}› PORT=25`,
  `{"password_mysql":"‹${CHOSEN}›","password_warehouse":"‹${CHOSEN}›"}`,
  `{"tunnel":"office","preSharedKey":"‹${CHOSEN}›"}`,
  `{ snmp: { user: 'monitor', authKey: '‹${CHOSEN}›', privKey: '‹Meadow4-door›' } }`,
  `poll failed, community_string: ‹${CHOSEN}›`,
  `snmp-community=‹public› host=switch1`,
  'licence_key=‹Plum7x› license_key=‹swordfish›',
  `vpn up --pre-shared-key ‹${CHOSEN}› --force`,
  `<hmacKey>‹${CHOSEN}›</hmacKey>`,
  `/push?user_key=‹${KEY}›&page=2`,
  `{"provider":"azure","storage_key":"‹${KEY}›"}`,
  'mnemonic_words="‹plum heron kettle meadow›"',
  `cookies_str=‹sid=${CHOSEN}›`,
  '{"passwordStrength":"weak","passwordError":"too short","passwordAlgorithm":"argon2id"}',
  'passwordChangedOn=2026-03-01 passwordResetBy=admin7 passwordAttempts=3 password_auth=enabled',
  '{"cacheKey":"user7-profile","sortKey":"Order2026","community":"gardening"}',
  'privKey=password: "‹plum heron›"',
  'event=auth key=theme',
  'authKey is required',
  `storage_key=uploads/2026/${KEY}.png user_key=ann`,
];

describe('a value under a name that no preset lists', () => {
  const log = inEachWiring({ extends: 'defaults' });
  for (const marked of LINES) {
    it(`${marked.includes('‹') ? 'is hidden' : 'stays'} in ${marked}`, () => {
      for (const { wiring, line } of log(marked.replace(/[‹›]/g, '')))
        expect(line.replace(/\*+/g, '****'), wiring).to.equal(marked.replace(/‹[^›]*›/g, '****'));
    });
  }
});
