import { quote } from '../errors/errors.js';
import { Field } from './field.js';
import type { Presence } from './field.js';
import { trimmed } from './fields.js';

const RFC_3339 = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d:\d\d(\.\d{1,9})?(Z|[+-]\d\d:\d\d)$/;

/**
 * Also accepts a time as `psql` prints it: with a space, and with an offset of hours alone. In a query, a
 * plus sign that was not encoded arrives as a space.
 */
function normalizeTime(given: unknown): unknown {
  const text = trimmed(given);
  if (typeof text !== 'string') return text;
  return text
    .toUpperCase()
    .replace(/(?<=^\d{4}-\d\d-\d\d) /, 'T')
    .replace(/(?<=:\d\d(\.\d+)?) (?=\d\d(:\d\d)?$)/, '+')
    .replace(/(?<=:\d\d(\.\d+)?[+-]\d\d)$/, ':00');
}

/** `Date.parse` alone accepts a day such as 30 February, and moves it into the next month. */
function isRealTime(text: string): boolean {
  const day = RFC_3339.exec(text)?.[1];
  return (
    day !== undefined && !isNaN(Date.parse(text)) && new Date(day).toISOString().startsWith(day)
  );
}

function timeFault(value: unknown): string | undefined {
  const fault = 'must be a time with its zone, such as 2026-01-15T09:30:00Z';
  if (typeof value !== 'string' || value === '') return fault;
  return isRealTime(value) ? undefined : `${fault}, not ${quote(value)}`;
}

export const Time = (about: string, presence: Presence = {}) =>
  Field(about, '2026-01-15T09:30:00Z', {
    ...presence,
    schema: { type: 'string', format: 'date-time' },
    tidy: normalizeTime,
    fault: timeFault,
  });
