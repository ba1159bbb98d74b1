// Java's SimpleDateFormat, in its US English.
import { ConfigError } from '../errors';
import { type Zone, offsetText } from './zones';

const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const DAY_MS = 86_400_000;

interface Moment {
  /** The wall clock of the zone, to be read with the UTC getters. */
  readonly clock: Date;
  readonly time: number;
  readonly offset: number;
  readonly zone: Zone;
}

type Field = (moment: Moment, count: number) => string | number;

const named = (name: string, count: number): string => (count < 4 ? name.slice(0, 3) : name);
const year = (value: number, count: number): number => (count === 2 ? value % 100 : value);
const dayOfYear = (clock: Date): number =>
  Math.floor((clock.getTime() - Date.UTC(clock.getUTCFullYear(), 0)) / DAY_MS) + 1;
/** A US week starts on Sunday, and belongs to the year of its Saturday. */
const saturday = (clock: Date): Date => new Date(clock.getTime() + (6 - clock.getUTCDay()) * DAY_MS);
const month: Field = ({ clock }, count) =>
  count < 3 ? clock.getUTCMonth() + 1 : named(MONTHS[clock.getUTCMonth()], count);

const FIELDS: Record<string, Field | undefined> = {
  G: () => 'AD',
  y: ({ clock }, count) => year(clock.getUTCFullYear(), count),
  Y: ({ clock }, count) => year(saturday(clock).getUTCFullYear(), count),
  M: month,
  L: month,
  w: ({ clock }) => Math.ceil(dayOfYear(saturday(clock)) / 7),
  W: ({ clock }) => Math.ceil((clock.getUTCDate() + 6 - clock.getUTCDay()) / 7),
  D: ({ clock }) => dayOfYear(clock),
  d: ({ clock }) => clock.getUTCDate(),
  F: ({ clock }) => Math.ceil(clock.getUTCDate() / 7),
  E: ({ clock }, count) => named(DAYS[clock.getUTCDay()], count),
  u: ({ clock }) => clock.getUTCDay() || 7,
  a: ({ clock }) => (clock.getUTCHours() < 12 ? 'AM' : 'PM'),
  H: ({ clock }) => clock.getUTCHours(),
  k: ({ clock }) => clock.getUTCHours() || 24,
  K: ({ clock }) => clock.getUTCHours() % 12,
  h: ({ clock }) => clock.getUTCHours() % 12 || 12,
  m: ({ clock }) => clock.getUTCMinutes(),
  s: ({ clock }) => clock.getUTCSeconds(),
  z: ({ zone, time }, count) => zone.name(time, count > 3),
  Z: ({ offset }) => offsetText(offset, ''),
  X: ({ offset }, count) => (offset ? offsetText(offset, [undefined, '', ':'][count - 1]) : 'Z'),
};

/** Log4j2's letters that differ. `x` is ours, for its named formats, which write +00 and never Z. */
const LOG4J2_FIELDS: typeof FIELDS = {
  ...FIELDS,
  L: undefined,
  y: ({ clock }, count) =>
    String(year(clock.getUTCFullYear(), count)).padStart(count === 2 ? 2 : Math.max(4, count), '0'),
  Z: ({ offset }, count) => (count === 2 && !offset ? 'Z' : offsetText(offset, count === 1 ? '' : ':')),
  x: ({ offset }, count) => offsetText(offset, [undefined, '', ':'][count - 1]),
};

/** Parts that change within a second are functions of the milliseconds. */
type Part = (moment: Moment) => string | ((millis: number) => string);

function compilePart(token: string, isLog4j2: boolean): Part {
  const [letter] = token;
  if (letter === "'") {
    if (token.length < 2 || !token.endsWith("'"))
      throw new ConfigError('a quote in the date pattern is never closed', {
        fix: "write '' for an apostrophe",
      });
    return () => (token === "''" ? "'" : token.slice(1, -1).replaceAll("''", "'"));
  }
  if (!/[A-Za-z]/.test(letter)) return () => token;
  const count = token.length;
  if (letter === 'S') return () => (millis) => String(millis).padStart(count, '0');
  if (letter === 'n' && isLog4j2)
    return () => (millis) => String(millis).padStart(3, '0').padEnd(count, '0').slice(0, count);
  const field = (isLog4j2 ? LOG4J2_FIELDS : FIELDS)[letter];
  if (!field || (letter === 'X' && count > 3)) {
    throw new ConfigError(`"${token}" means nothing in a date pattern`, {
      fix: `put text in single quotes, as in yyyy-MM-dd'T'HH:mm`,
    });
  }
  return (moment) => {
    const value = field(moment, count);
    return typeof value === 'number' ? String(value).padStart(count, '0') : value;
  };
}

export function compileDate(pattern: string, zone: Zone, isLog4j2: boolean): (time: number) => string {
  const parts = (pattern.match(/'(?:[^']|'')*'?|([A-Za-z])\1*|[^A-Za-z']+/g) ?? []).map((token) =>
    compilePart(token, isLog4j2),
  );
  let second = NaN;
  let pieces: ReturnType<Part>[] = [];
  return (time) => {
    const now = Math.floor(time / 1000);
    if (now !== second) {
      const offset = zone.offset(time);
      const moment = { clock: new Date(time + offset * 60_000), time, offset, zone };
      second = now;
      pieces = [];
      for (const piece of parts.map((part) => part(moment))) {
        if (typeof piece === 'string' && typeof pieces.at(-1) === 'string') pieces.push(pieces.pop() + piece);
        else pieces.push(piece);
      }
    }
    let text = '';
    for (const piece of pieces) text += typeof piece === 'string' ? piece : piece(time - now * 1000);
    return text;
  };
}
