import { SECOND_MS } from '#platform';

const TIME_NAMES = /^(t|time|timestamp|at|date|datetime|seconds|time_seconds|offset_seconds)$/i;
const ISO_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?$/i;
/** As seconds since 1970 this is the year 5138, so a larger time is in milliseconds. */
const LARGEST_SECONDS = 1e11;
/** The numbers that a spreadsheet gives the first days of 2000 and 2100. */
const DAY_NUMBERS = { first: 36_526, last: 73_051 };

export const isTimeName = (name: string): boolean => TIME_NAMES.test(name.trim());

/** A time without a zone is in UTC. */
export function timeOf(given: unknown): number | undefined {
  if (typeof given !== 'string' && typeof given !== 'number') return undefined;
  const text = `${given}`.trim();
  if (/^\d{1,14}(\.\d+)?$/.test(text)) {
    return Math.round(Number(text) * (Number(text) < LARGEST_SECONDS ? SECOND_MS : 1));
  }
  const [, day = '', clock = '', zone = 'Z'] = ISO_TIME.exec(text) ?? [];
  const atMs = Date.parse(`${day}T${clock}${zone.toUpperCase()}`);
  // `Date` takes February 30 for a day in March.
  return Number.isNaN(atMs) || !new Date(day).toISOString().startsWith(day) ? undefined : atMs;
}

/** Whether times that were read as seconds are far more likely a spreadsheet's days. */
export function areDayNumbers(firstMs: number, lastMs: number, mostDays: number): boolean {
  const first = firstMs / SECOND_MS;
  const last = lastMs / SECOND_MS;
  return first >= DAY_NUMBERS.first && last <= DAY_NUMBERS.last && last - first <= mostDays;
}
