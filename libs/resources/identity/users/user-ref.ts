import { isUUID } from 'class-validator';

/** Where to find the user that an id or an email address names. */
export function userNamed(given: string): { id: string } | { email: string } {
  const ref = given.trim();
  return isUUID(ref, 'loose') ? { id: ref } : { email: ref.toLowerCase() };
}
