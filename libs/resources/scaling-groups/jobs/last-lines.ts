export const LAST_OUTPUT_LINES = 20;
const LAST_OUTPUT_CHARACTERS = 4000;

/** Postgres cannot store a NUL, or half of a surrogate pair. */
export const storable = (text: string): string =>
  Buffer.from(text).toString().replaceAll('\0', '\uFFFD');

/** The end of some output, short enough for a row. Null if there is none. */
export function lastLinesOf(output: string): string | null {
  const lines = output.trimEnd().split('\n').slice(-LAST_OUTPUT_LINES);
  return storable(lines.join('\n').slice(-LAST_OUTPUT_CHARACTERS)) || null;
}
