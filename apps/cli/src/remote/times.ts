import { InvalidArgumentError } from 'commander';

const UNIT_MS: Record<string, number> = {
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
  w: 604_800_000,
};
const AGE = /^(?:\d{1,6}(?:\.\d+)?[smhdw])+$/;
const DAY_AND_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)?)? ?(Z|[+-]\d\d(?::?\d\d)?)?$/;

/** Reads an age such as `1h30m`, or a date with an optional time. A time without a zone is local. */
export function timeOption(given: string): string {
  const age = given.toLowerCase().replace(/\s+/g, '');
  if (AGE.test(age)) {
    const parts = [...age.matchAll(/([\d.]+)(\w)/g)];
    const ms = parts.reduce(
      (sum, [, count, unit = '']) => sum + Number(count) * (UNIT_MS[unit] ?? 0),
      0,
    );
    return new Date(Date.now() - ms).toISOString();
  }
  const [, day, minute = '00:00', second = ':00', zone] =
    DAY_AND_TIME.exec(given.trim().toUpperCase()) ?? [];
  const time = `${String(day)}T${minute}${second}`;
  if (!day || isNaN(Date.parse(time)) || !new Date(day).toISOString().startsWith(day)) {
    throw new InvalidArgumentError(
      'It must be an age such as 15m, 2h or 3d, or a time such as 2026-01-15 09:30.',
    );
  }
  return zone ? time + zone.replace(/(?<=\d\d)(?=\d\d$)/, ':') : new Date(time).toISOString();
}
