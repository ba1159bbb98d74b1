import { gate } from '../text/gates';
import { type Detector, eachMatch } from './detector';

// A password may hold a raw @ or /, so it runs to the last @ that no dotted host stands before. Digits and a slash are a port.
const CANDIDATE =
  /:\/\/[^\s:/"'<>[]{0,256}:(?!\d{1,5}[/?#,;'])((?:(?!:\/\/)[^\s"]){1,2048}?)@(?!(?:[\w!$-]{0,64}\/){0,8}[^\s@/?"',]{0,256}@)/g;

export const urlCredentials: Detector = {
  gates: [gate(/:\/\/[^\s:/]{0,256}:/u, ['@'])],
  find(text, _hint, report) {
    eachMatch(CANDIDATE, text, ({ 1: password }, end) => report(end - 1 - password.length, end - 1));
  },
};
