// A JSON Web Key in running text, where its one-letter members have no object to be judged by.
import { eachMatch } from '../../support/matching';
import type { Syntax } from './name-search';

const PRIVATE_PART = /(?<![\w.-])([dkpq]|d[pq]|qi)\\{0,31}["']?(?: ?: ?|=| => )\\{0,31}["']?([\w+/-]{8,}=*)/g;
const JWK = { kty: '' };

export const webKeys: Syntax = {
  marker: /\bkty\\{0,31}["']? ?[:=]/,
  cue: /kty/,
  find: (search) =>
    eachMatch(PRIVATE_PART, search.text, ({ 1: name, 2: value }, end) =>
      search.hide(name, { start: end - value.length, end }, undefined, JWK),
    ),
};
