import { ConfigError } from '../errors';

export interface Zone {
  /** Minutes east of UTC. */
  offset(time: number): number;
  name(time: number, isLong: boolean): string;
}

const pad = (value: number): string => String(value).padStart(2, '0');

export function offsetText(minutes: number, separator: string | undefined): string {
  const hours = (minutes < 0 ? '-' : '+') + pad(Math.trunc(Math.abs(minutes) / 60));
  return separator === undefined ? hours : hours + separator + pad(Math.abs(minutes) % 60);
}

function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0] = /^(?:GMT|UTC)?([+-])(\d\d?):?(\d\d)?(?::\d\d)?$/.exec(text) ?? [];
  return sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) : undefined;
}

function intlName(
  timeZone: string | undefined,
  style: 'short' | 'long' | 'longOffset',
  locale = 'en-US',
): (time: number) => string {
  let format: Intl.DateTimeFormat | undefined;
  return (time) =>
    (format ??= new Intl.DateTimeFormat(locale, { timeZone, timeZoneName: style }))
      .formatToParts(time)
      .find(({ type }) => type === 'timeZoneName')!.value;
}

function namesOf(timeZone: string | undefined): Zone['name'] {
  const long = intlName(timeZone, 'long');
  // Each locale abbreviates only the zones near it. For the rest, Java's abbreviation is mostly the initials.
  const shorts = ['en-US', 'en-GB', 'en-IN', 'en-AU', 'en-SG', 'en-HK'].map((locale) =>
    intlName(timeZone, 'short', locale),
  );
  return (time, isLong) => {
    if (isLong) return long(time);
    const known = shorts.find((short) => /^[A-Z]+$/.test(short(time)));
    return known ? known(time) : long(time).replace(/[a-z]+ ?/g, '');
  };
}

/** The process's own zone if there is no id. */
export function zoneOf(id: string | undefined): Zone {
  if (!id) return { offset: (time) => -new Date(time).getTimezoneOffset(), name: namesOf(undefined) };
  if (id === 'UTC') return { offset: () => 0, name: namesOf(id) };
  if (id === 'GMT' || id === 'Z')
    return { offset: () => 0, name: (_time, isLong) => (isLong ? 'Greenwich Mean Time' : 'GMT') };
  const fixed = parseOffset(id);
  if (fixed !== undefined) return { offset: () => fixed, name: () => `GMT${offsetText(fixed, ':')}` };
  const offsetName = intlName(id, 'longOffset');
  try {
    offsetName(0);
  } catch {
    throw new ConfigError(`unknown time zone "${id}"`, {
      fix: 'use a name such as UTC or Asia/Shanghai, and quote a date pattern that holds a comma',
    });
  }
  return { offset: (time) => parseOffset(offsetName(time)) ?? 0, name: namesOf(id) };
}
