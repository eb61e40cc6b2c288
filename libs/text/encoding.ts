/**
 * UTF-8, or UTF-16 as Windows saves it, with or without a byte-order mark.
 * @param refusal is given the rest of a sentence that names the bytes.
 */
export function textIn(bytes: Uint8Array, refusal: (fault: string) => Error): string {
  const [first, second] = bytes;
  let encoding = 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) encoding = 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) encoding = 'utf-16be';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw refusal(`is not valid ${encoding.toUpperCase()} text. Save it as UTF-8.`);
  }
}
