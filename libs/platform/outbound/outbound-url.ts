import { invalidField } from '../errors/errors.js';
import { Field } from '../http/field.js';
import type { Presence } from '../http/field.js';
import { textFault, trimmed } from '../http/fields.js';

export const MAX_URL_LENGTH = 2048;
const MASK = '***';

/** A URL may hold a secret, so no error message quotes it. */
export const urlFault = (value: unknown): string | undefined =>
  textFault(value, { max: MAX_URL_LENGTH }) ??
  (/^https?:\/\/[^/\\]/i.test(String(value)) && URL.canParse(String(value))
    ? undefined
    : 'must be a URL that starts with http:// or https://');

/** A request field for a URL that a worker will call. */
export const OutboundUrl = (about: string, example: string, presence: Presence = {}) =>
  Field(about, example, {
    ...presence,
    schema: { type: 'string', maxLength: MAX_URL_LENGTH },
    tidy: trimmed,
    fault: urlFault,
  });

/** The URL as API responses show it, with its password masked. */
export function withoutPassword(text: string): string {
  const url = new URL(text);
  if (!url.password) return text;
  url.password = MASK;
  return url.href;
}

/**
 * A URL that is sent back with its password masked keeps the stored password, unless its origin or
 * its user has changed.
 */
export function withPasswordOf(stored: string, given: string, field: string): string {
  const before = new URL(stored);
  const url = new URL(given);
  if (url.password !== MASK) return given;
  if (url.origin !== before.origin || url.username !== before.username) {
    throw invalidField(
      field,
      `has another host or user, so it needs its password in place of ${MASK}`,
    );
  }
  url.password = before.password;
  return url.href;
}
