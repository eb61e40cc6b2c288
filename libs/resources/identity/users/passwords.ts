import { hash, verify } from '@node-rs/argon2';
import { invalidField, newToken } from '#platform';

const MIN_ENTROPY_BITS = 50;
const ALPHABETS: [RegExp, number][] = [
  [/[a-z]/, 26],
  [/[A-Z]/, 26],
  [/\d/, 10],
  [/[^a-zA-Z\d]/, 33],
];

/** The same password from another keyboard may compose its accents differently. */
const normalized = (password: string) => password.normalize('NFKC');

/**
 * The length times the bits per character. The rest of a run such as `aaaa` or `1234` does not
 * count.
 */
function entropyBits(password: string): number {
  const symbols = ALPHABETS.reduce(
    (sum, [pattern, size]) => sum + (pattern.test(password) ? size : 0),
    0,
  );
  const codes = Array.from(password, (character) => character.codePointAt(0) ?? 0);
  const stepTo = (at: number) => (codes[at] ?? NaN) - (codes[at - 1] ?? NaN);
  const unpredictable = codes.filter(
    (_, at) => Math.abs(stepTo(at)) > 1 || stepTo(at) !== stepTo(at - 1),
  );
  return unpredictable.length * Math.log2(Math.max(symbols, 1));
}

/** Hashes with Argon2id. A weak password is refused, with an error that names `field`. */
export function hashPassword(password: string, field: string): Promise<string> {
  if (entropyBits(normalized(password)) < MIN_ENTROPY_BITS) {
    throw invalidField(field, 'is too easy to guess: make it longer, or mix in other characters');
  }
  return hash(normalized(password));
}

let decoy: Promise<string> | undefined;

/** Takes just as long without a hash, so that the timing does not reveal who has an account. */
export async function isPassword(password: string, hashed?: string | null): Promise<boolean> {
  return verify(hashed ?? (await (decoy ??= hash(newToken('decoy')))), normalized(password));
}
