import { findJsonMistake, decodeUnicode } from '#text';
import { ApiError, invalidField } from '../errors/errors.js';

export const MAX_BODY_BYTES = 1024 * 1024;
/** Room for a full batch of messages, also from a client that escapes all but ASCII. */
export const MAX_TRAFFIC_BODY_BYTES = 4 * MAX_BODY_BYTES;
export const MAX_BODY_DEPTH = 64;

const refuse = (message: string) => new ApiError('INVALID_INPUT', message);

/** Reads a request body as JSON, whatever its `Content-Type` says. An empty body is no body. */
export function parseJsonBody(bytes: Buffer): unknown {
  const text = decodeText(bytes);
  if (text.trim() === '') return undefined;
  assertShallow(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    // V8's message quotes the body, which may hold a password. Only the place is passed on.
    const at = /position (\d+)/.exec(String(error))?.[1];
    const slip = findJsonMistake(text);
    const advice = slip
      ? `Line ${slip.line} has ${slip.what}.`
      : 'Check its quotes, commas and brackets.';
    throw refuse(`The body is not valid JSON${at ? ` at character ${at}` : ''}. ${advice}`);
  }
}

export const decodeText = (bytes: Buffer): string =>
  decodeUnicode(bytes, (fault) => refuse(`The body ${fault}`));

/** Counts brackets before parsing, so that no deep structure is ever built. */
function assertShallow(text: string): void {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (inString) {
      if (character === '\\') at++;
      else if (character === '"') inString = false;
    } else if (character === '"') inString = true;
    else if (character === '}' || character === ']') depth--;
    else if ((character === '{' || character === '[') && ++depth > MAX_BODY_DEPTH) {
      throw refuse(`The body is nested deeper than the limit of ${MAX_BODY_DEPTH} levels.`);
    }
  }
}

/** Refuses what Postgres or a JavaScript object would reject, or silently change. */
export function assertStorable(value: unknown, path = ''): void {
  const field = path.slice(0, 200) || 'The body';
  if (typeof value === 'string') {
    if (value.includes('\0')) throw invalidField(field, 'must not contain a NUL character');
    if (/\p{Surrogate}/u.test(value)) throw invalidField(field, 'must be valid Unicode');
  } else if (typeof value === 'number') {
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER)
      throw invalidField(field, 'is too large a number');
  } else if (typeof value === 'object' && value !== null) {
    for (const [key, item] of Object.entries(value)) {
      if (key === '__proto__') throw invalidField(field, 'must not have a key named __proto__');
      assertStorable(key, `A key of ${path || 'the request'}`);
      assertStorable(item, path ? `${path}.${key}` : key);
    }
  }
}
