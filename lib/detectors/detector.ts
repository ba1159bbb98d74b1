import { type Gate, gate, outlineOf } from '../text/gates';
import { type Scan, near } from '../text/scan';

/** It gives nothing back, which `eachMatch` would take for a place. */
export type Report = (start: number, end: number) => undefined;

/** Finds one kind of secret, in time linear in the text. */
export interface Detector {
  /** The cheap first test: any text with a find passes one of these, or else its hint does. */
  readonly gates: readonly Gate[];
  /** `hint` is the name of the field that holds the text, or `''`. The `scan` tells where the gates were passed. */
  find(text: string, hint: string, report: Report, scan: Scan): void;
}

/** Several detectors under one name. */
export const allOf = (...detectors: readonly Detector[]): Detector => ({
  gates: detectors.flatMap(({ gates }) => gates),
  find(text, hint, report, scan) {
    for (const { gates, find } of detectors) if (scan.opensAny(gates)) find(text, hint, report, scan);
  },
});

/** Seven digits and separators that start a word, and no date. Spelt out, since V8 skips ahead only over such classes. */
export const NUMBER = gate(
  new RegExp(
    `\\d${'[\\d ().-]'.repeat(6)}(?<![A-Za-z\\d].......)(?!(?<=(?:19|20)\\d\\d-[01]\\d)-[0-3]\\d(?!\\d)|(?<=\\d{7})\\d*[a-f])`,
    'u',
  ),
  undefined,
  outlineOf(/(?:\d[ ().-]*){6}\d[^A-WYZa-dfg-wyz\d]/u),
);

/** Twelve digits, perhaps in groups. */
export const LONG_NUMBER_GATES = [
  gate(
    /\d\d\d\d(?<=(?<![A-Za-z\d])....)(?:[ -]?\d){8}/u,
    undefined,
    outlineOf(/(?<![A-Za-z\d])\d{4}(?:[ -]?\d){8,}[Xx]?(?![A-Za-z\d])/u),
  ),
];
export const AT_LONG_NUMBER = near(LONG_NUMBER_GATES);

/** Whether the digits from `start` to `end` are part of something longer: a decimal, a UUID, a versioned name. */
export const isFragment = (text: string, start: number, end: number): boolean =>
  /(?:\d[.:]|[\da-fA-F]{4}-|\d-|_-?)$/.test(text.slice(Math.max(0, start - 5), start)) ||
  /^(?:[.:-]\d|-[\da-fA-F]{4}|_)/.test(text.slice(end, end + 5));

/** For a gate that no regex can make tight enough: whether the finder reports anything in the text. */
export function findsAny(find: (text: string, report: Report) => void, text: string): boolean {
  let isFound = false;
  find(text, () => void (isFound = true));
  return isFound;
}
