import { closest, distance } from 'fastest-levenshtein';
import { normalizeName } from './spelling.js';

const SHOWN_LENGTH = 128;

/** Shortens a user's word for quoting in an error message. */
export const shortened = (word: string): string =>
  word.length > SHOWN_LENGTH ? `${word.slice(0, SHOWN_LENGTH)}…` : word;

/** A sentence to append to an error message, or nothing if no known word is close. */
export function suggestion(given: string, known: string[]): string {
  if (known.length === 0) return '';
  const word = normalizeName(given).slice(0, 100);
  const words = known.map(normalizeName);
  const best = closest(word, words);
  const isNear = distance(word, best) <= Math.max(2, word.length / 3);
  const meant = known[words.indexOf(best)];
  return isNear && meant ? ` Did you mean "${meant}"?` : '';
}
