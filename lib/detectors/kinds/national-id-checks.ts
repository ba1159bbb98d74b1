// The identity numbers that need no name, because nothing else has their shape and their check character.
import { gate } from '../../text/gates';

const weightedSum = (values: readonly number[], firstWeight: number): number =>
  values.reduce((sum, value, index) => sum + value * (firstWeight - index), 0);

/** What a letter from A to Z, or a digit from 0 to 9, counts at the first, third… place of a codice fiscale. */
const ODD_PLACES = [
  1, 0, 5, 7, 9, 13, 15, 17, 19, 21, 2, 4, 18, 20, 11, 3, 6, 8, 12, 14, 16, 10, 22, 25, 24, 23,
];

function isCodiceFiscale(id: string): boolean {
  const values = [...id].map((char) => parseInt(char, 36)).map((value) => (value < 10 ? value : value - 10));
  const check = values.pop();
  return (
    values.reduce((sum, value, index) => sum + (index % 2 ? value : ODD_PLACES[value]), 0) % 26 === check
  );
}

function isCpf(id: string): boolean {
  const digits = [...id.replace(/\D/g, '')].map(Number);
  return [9, 10].every((at) => ((weightedSum(digits.slice(0, at), at + 1) * 10) % 11) % 10 === digits[at]);
}

function isCurp(id: string): boolean {
  const values = [...id].map((char) => '0123456789ABCDEFGHIJKLMNÑOPQRSTUVWXYZ'.indexOf(char));
  return weightedSum(values, 18) % 10 === 0;
}

const isHetu = (id: string): boolean =>
  '0123456789ABCDEFHJKLMNPRSTUVWXY'[Number(id.slice(0, 6) + id.slice(7, 10)) % 31] === id[10];

const isNie = (id: string): boolean =>
  'TRWAGMYFPDXBNJZSQVHLCKE'[Number('XYZ'.indexOf(id[0]) + id.slice(1, 8)) % 23] === id[8];

const UNMISTAKABLE: readonly (readonly [shape: RegExp, isValid: (id: string) => boolean])[] = [
  [/^[A-Z]{6}\d\d[A-EHLMPRST][0-7]\d[A-Z]\d{3}[A-Z]$/, isCodiceFiscale],
  [/^\d{3}\.\d{3}\.\d{3}-\d\d$/, isCpf],
  [/^[A-Z]{4}\d\d[01]\d[0-3]\d[HMX][A-Z]{5}[A-Z\d]\d$/, isCurp],
  // Without a letter past F it could be an order's number or hex.
  [/^(?=.*[H-Y]|.*-.*[A-F])[0-3]\d(?:0\d|1[0-2])\d\d[-A-FU-Y]\d{3}[A-Y\d]$/, isHetu],
  [/^[XYZ]\d{7}[A-Z]$/, isNie],
];

/** How the shapes above start. */
export const UNMISTAKABLE_GATE = gate(
  /(?<![A-Za-z\d])(?:[A-Z]{4,6}\d\d[A-Z\d]\d\d|\d{3}\.\d{3}\.\d{3}-|\d{6}(?:-\d{3}[A-Y]|[A-FU-Y]\d{3})|[XYZ]\d{7})/u,
);

export const isUnmistakable = (id: string): boolean =>
  UNMISTAKABLE.some(([shape, isValid]) => shape.test(id) && isValid(id));
