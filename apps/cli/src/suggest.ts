import { closest, distance } from 'fastest-levenshtein';
import { essenceOf } from '#text';

const SHOWN_LENGTH = 128;

/** A user's word, as a refusal repeats it. */
export const shortened = (word: string): string =>
  word.length > SHOWN_LENGTH ? `${word.slice(0, SHOWN_LENGTH)}…` : word;

/** A sentence to add to a refusal, or nothing if no known word is near. */
export function suggestion(given: string, known: string[]): string {
  if (known.length === 0) return '';
  const word = essenceOf(given).slice(0, 100);
  const words = known.map(essenceOf);
  const best = closest(word, words);
  const isNear = distance(word, best) <= Math.max(2, word.length / 3);
  return isNear ? ` Did you mean "${known[words.indexOf(best)] ?? ''}"?` : '';
}
