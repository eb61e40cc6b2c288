// The stored form of a log: gzipped text, with `<time> <stream> <source> <message>` on each line.
// A thread loads this file, so it imports nothing.

/** Such as `2026-01-15T09:30:00.123456789Z`. The width is fixed, so times compare as text. */
const TIME_LENGTH = 30;
const SOURCE_OFFSET = TIME_LENGTH + ' o '.length;

/** `cloudyard` is the stream of the markers that say what is missing. */
export const STREAMS = ['stdout', 'stderr', 'cloudyard'] as const;
type Stream = (typeof STREAMS)[number];

const LETTERS = { stdout: 'o', stderr: 'e', cloudyard: 'c' };

/** The source of a line that no container of its own wrote, such as a function's. */
export const NO_SOURCE = 0;

export interface Line {
  at: string;
  stream: Stream;
  source: number;
  /** It has no newline. */
  message: string;
}

export interface NumberedLine extends Line {
  number: number;
}

export const lineTimeOf = (time: Date): string => time.toISOString().replace('Z', '000000Z');

export const encodeLine = ({ at, stream, source, message }: Line): string =>
  `${at} ${LETTERS[stream]} ${source} ${message}\n`;

/**
 * The lines of a segment's text whose message `isWanted`. Nothing is built for the others, since a
 * search rejects nearly all.
 */
export function decodeLines(
  text: string,
  firstLine: number,
  isWanted: (message: string) => boolean = () => true,
): NumberedLine[] {
  const lines: NumberedLine[] = [];
  for (let start = 0, number = firstLine; start < text.length; number++) {
    const sourceEnd = text.indexOf(' ', start + SOURCE_OFFSET);
    const end = text.indexOf('\n', sourceEnd);
    if (sourceEnd < 0 || end < 0) throw new Error(`Line ${number} of a log is incomplete`);
    const message = text.slice(sourceEnd + 1, end);
    if (isWanted(message)) {
      const letter = text[start + TIME_LENGTH + 1];
      lines.push({
        number,
        at: text.slice(start, start + TIME_LENGTH),
        stream: STREAMS.find((stream) => LETTERS[stream] === letter) ?? 'stdout',
        source: Number(text.slice(start + SOURCE_OFFSET, sourceEnd)),
        message,
      });
    }
    start = end + 1;
  }
  return lines;
}
