/**
 * Decodes UTF-8, or UTF-16 as Windows saves it, with or without a byte-order mark.
 * @param errorOf makes the error, from the rest of a sentence that starts with the input's name.
 */
export function decodeUnicode(bytes: Uint8Array, errorOf: (fault: string) => Error): string {
  const [first, second] = bytes;
  let encoding = 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) encoding = 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) encoding = 'utf-16be';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw errorOf(`is not valid ${encoding.toUpperCase()} text. Save it as UTF-8.`);
  }
}
