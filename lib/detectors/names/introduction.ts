// Whether a value after a word such as "key" is a credential. The less the words say, the more the value has to.
import { lazy } from '../../support/lazy';
import { oneOf } from '../../support/matching';
import {
  isAttachedKey,
  isGluedKey,
  isKeyAfterWord,
  isLongMixedKey,
  isShortKey,
  isUuid,
  readsAsName,
} from '../shapes';
import { unlessLookAlike } from '../spare/look-alikes';
import { words } from './context';
import * as WORDS from './credential-words';

/** In `Unseal Key 3: abc` these are `Unseal `, `Key`, ` 3: ` and `abc`. */
export interface Introduction {
  readonly before: string;
  readonly word: string;
  readonly gap: string;
  readonly value: string;
}

/** How much an introduction says. */
enum Evidence {
  None,
  /** Enough for a long value in both cases, but not for hex or a UUID, which ids and digests are written in. */
  Weak,
  Strong,
}

const lists = lazy(() => {
  const wordIn = (list: string): RegExp => new RegExp(`^${oneOf(list)}s?$`);
  return {
    sure: wordIn(`${WORDS.SURE_WORDS} ${WORDS.SHORT_WORDS}`),
    prefix: wordIn(WORDS.PREFIXES),
    vendor: wordIn(WORDS.VENDORS),
    lock: wordIn(`${WORDS.LOCKS} ${WORDS.VENDORS}`),
    noLock: wordIn(`${WORDS.NO_LOCKS} ${WORDS.NO_LOCKS_IN_SENTENCES} ${WORDS.WORD_STARTS}`),
    holding: wordIn(WORDS.HOLDING),
    filler: wordIn(WORDS.FILLERS),
    about: wordIn(WORDS.ABOUT),
    preposition: wordIn(WORDS.PREPOSITIONS),
    store: new RegExp(`(?<![a-z])${oneOf(WORDS.STORES)}`, 'i'),
    publicValue: new RegExp(`^${oneOf(WORDS.PUBLIC_PREFIXES)}[_:-]`, 'i'),
  };
});

/** A public key of SSH, or of RSA or an elliptic curve in DER, and the ids of Twilio. */
const PUBLIC_SHAPE = /^(?:AAAA[BCE]\w[NV]|MII[BC]IjAN|MIGfMA0|MFkwEw|[A-Z]{2}[\da-f]{32}$)/;
const ASSIGNS = /[:=(：]|^>\s*$/;
/** The word is part of the same name as the value: `key-…`, `token/…`. */
const ATTACHED = /^[\w./+-]*$/;

function evidenceOfWord({ before, word, gap, value }: Introduction): Evidence {
  const { sure, prefix, vendor, lock, noLock, holding, store, publicValue } = lists();
  const spelt = word.toLowerCase();
  const [, written = '', joint] = /([A-Za-z\d]{1,24})([ _.-]?)$/.exec(before) ?? [];
  const qualifier = /^s3$/i.test(written) ? 's3' : (words(written).at(-1) ?? '');
  if (sure.test(spelt)) return Evidence.Strong;
  if (vendor.test(spelt)) {
    const isGiven = /^["']? {0,8}[:=][ "'=>]*$/.test(gap) || (gap === ' ' && /^[\w-]{20}/.test(value));
    return isGiven ? Evidence.Strong : Evidence.None;
  }
  if (prefix.test(spelt)) {
    if (!/^[_-]$/.test(gap) || publicValue.test(written + joint)) return Evidence.None;
    return spelt === 'test' || (spelt === 'live' && gap === '-') ? Evidence.Weak : Evidence.Strong;
  }
  if (spelt === 'api' || spelt === 'auth') {
    if (gap.includes('/')) return Evidence.None;
    return ASSIGNS.test(gap) && written && joint !== ' ' ? Evidence.Strong : Evidence.Weak;
  }
  if (noLock.test(qualifier) || /pub(?:lic)?[_-][a-z\d]*[_-]?$/i.test(before)) return Evidence.None;
  if (lock.test(qualifier) || (qualifier && joint !== ' ')) return Evidence.Strong;
  if (store.test(before)) return Evidence.None;
  // `key_…` is a token's own prefix, and `pass: …` is seldom anything else.
  if (gap === '_' || (spelt === 'pass' && ASSIGNS.test(gap))) return Evidence.Strong;
  if (spelt === 'key' && /^ (?:is )?$/.test(gap) && (!qualifier || holding.test(qualifier)))
    return Evidence.Strong;
  // "geocoder key …" says whose key it is. "for key …" and "done key=…" do not.
  const isQualified = qualifier.length > 3 && !/^(?:with|from|under|\w+(?:ed|ing))$/.test(qualifier);
  return isQualified && !/^s?=/.test(gap) ? Evidence.Strong : Evidence.Weak;
}

function evidenceOfGap({ gap }: Introduction): Evidence {
  const { filler, about, preposition } = lists();
  // What follows is further down a path, as in /auth/users/{id}.
  if (/\/.*\w/.test(gap)) return Evidence.None;
  const between = words(gap.replace(/\\[nrt]/g, ' '));
  if (preposition.test(between.at(-1) ?? '')) return Evidence.None;
  const telling = between.filter((word) => !filler.test(word));
  if (telling.length === 0) return /\bto\W*$/.test(gap) && !/set/.test(gap) ? Evidence.Weak : Evidence.Strong;
  // Other words may belong to another field or another line, or to a longer name.
  if (about.test(telling.at(-1)!) || /[,:=|\n]|\\n/.test(gap.replace(/\W+$/, ''))) return Evidence.None;
  // "the token for the shop is …", or a variable such as MAPS_KEY_EU.
  if (/ (?:is|was)\W+$|^(?:_[A-Z\d]+)+ ?[:=]\W*$/.test(gap)) return Evidence.Strong;
  return ASSIGNS.test(gap.slice(-4)) && !/ \w+=/.test(gap) ? Evidence.Weak : Evidence.None;
}

function fits({ gap, value }: Introduction, evidence: Evidence): boolean {
  if (readsAsName(value)) return false;
  if (gap === '') return evidence === Evidence.Strong && isGluedKey(value);
  if (isLongMixedKey(value)) return true;
  if (evidence === Evidence.Weak) return false;
  // In a path, a UUID is the id of the token.
  if (ATTACHED.test(gap)) return isAttachedKey(value) || (gap !== '/' && isUuid(value));
  return isKeyAfterWord(value) || (ASSIGNS.test(gap) && isShortKey(value));
}

/** Whether the word is a chance run inside a digest or other base64. */
function isInsideBase64({ before, gap }: Introduction): boolean {
  const lead = /[\w+/-]*$/.exec(before)![0];
  return ATTACHED.test(gap) && /sha\d+-|^(?=.*[a-z][A-Z]).*(?:[A-Za-z]\d+[A-Za-z]|\+)/.test(lead);
}

export function isCredential(introduction: Introduction): boolean {
  const { before, word, gap, value } = introduction;
  if (lists().publicValue.test(value) || PUBLIC_SHAPE.test(value)) return false;
  const ofGap = evidenceOfGap(introduction);
  const evidence = ofGap && Math.min(ofGap, evidenceOfWord(introduction));
  if (!evidence || !fits(introduction, evidence) || isInsideBase64(introduction)) return false;
  // What the presets spare under a name, such as a page token, is spared here too.
  const name = /[\w$-]*$/.exec(before)![0] + word;
  return unlessLookAlike(name)({
    name,
    value,
    before: before.slice(0, before.length + word.length - name.length),
    after: gap,
  });
}
