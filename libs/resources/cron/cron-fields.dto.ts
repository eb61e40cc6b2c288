import { Field, quote, textFault, trimmed } from '#platform';
import type { Presence } from '#platform';
import { MAX_SCHEDULE_LENGTH, scheduleFault } from '#reconcile';

const METHODS = ['POST', 'GET', 'PUT', 'PATCH', 'DELETE', 'HEAD'];
const MAX_WORD_LENGTH = 64;

const tidyText = (normalize: (text: string) => string) => (value: unknown) =>
  trimmed(typeof value === 'string' ? normalize(value.trim()) : value);

export const CronSchedule = (presence: Presence = {}) =>
  Field('Five cron fields, or a name such as `@daily`.', '0 3 * * *', {
    ...presence,
    schema: { type: 'string', maxLength: MAX_SCHEDULE_LENGTH },
    tidy: tidyText((text) => (text[0] === '@' ? text.toLowerCase() : text.replace(/\s+/g, ' '))),
    fault: scheduleFault,
  });

/** The name under which Node knows a time zone, if it does. */
function knownZone(timeZone: string): string | undefined {
  try {
    return new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

function timeZoneFault(value: unknown): string | undefined {
  const fault = textFault(value, { max: MAX_WORD_LENGTH });
  if (fault || knownZone(String(value))) return fault;
  return `must be a time zone such as Europe/Berlin or UTC, not ${quote(String(value))}`;
}

export const TimeZone = (presence: Presence) =>
  Field('The IANA time zone that `schedule` is read in.', 'Europe/Berlin', {
    ...presence,
    schema: { type: 'string', maxLength: MAX_WORD_LENGTH },
    // Only the letter case is corrected, since Node knows some zones by an outdated name.
    tidy: tidyText((text) => {
      const known = knownZone(text);
      return known?.toLowerCase() === text.toLowerCase() ? known : text;
    }),
    fault: timeZoneFault,
  });

function methodFault(value: unknown): string | undefined {
  const fault = textFault(value, { max: MAX_WORD_LENGTH });
  if (fault || METHODS.includes(String(value))) return fault;
  return `must be one of ${METHODS.join(', ')}, not ${quote(String(value))}`;
}

export const HttpMethod = (presence: Presence) =>
  Field('The method of the request.', 'POST', {
    ...presence,
    schema: { type: 'string', enum: METHODS },
    tidy: tidyText((text) => text.toUpperCase()),
    fault: methodFault,
  });
