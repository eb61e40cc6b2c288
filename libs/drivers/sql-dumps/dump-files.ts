// Reads a dump however it was saved: gzipped or not, in UTF-8 or UTF-16, with LF or CRLF.
import { ENGINE_NAMES, ENGINES } from '#engines';
import type { EngineName } from '#engines';
import { BYTES_PER_GB, codeOf, messageOf } from '#platform';
import { gunzipped } from '../docker/gzip-streams.js';
import { assertFitsInMemory, cutShort, DumpFault, MAX_UNPACKED_GB } from './dump-fault.js';

const HEAD_BYTES = 4096;
const GZIP = '\x1f\x8b';
const UTF8_MARK = '\xef\xbb\xbf';

/** How the files begin that people may take for a dump. */
const OTHER_FILES = {
  'PK\x03\x04': 'a zip archive. Unpack it first',
  BZh: 'compressed with bzip2. Unpack it first',
  '\xfd7zXZ': 'compressed with xz. Unpack it first',
  '\x28\xb5\x2f\xfd': 'compressed with zstd. Unpack it first',
  'SQLite format 3': "another engine's: it is from SQLite",
  'PRAGMA foreign_keys': "another engine's: it is from SQLite",
  REDIS0: "another engine's: it is from Redis",
  '\x6d\xe2\x99\x81': "another engine's: it is from MongoDB",
  XBSTCK01: "a copy of a server's files, and not SQL",
};

export interface DumpFile {
  /** Its first bytes, one character for each. */
  head: string;
  chunks: AsyncIterable<Buffer>;
}

async function withHead(source: AsyncIterable<Buffer>): Promise<DumpFile> {
  const iterator = source[Symbol.asyncIterator]();
  let first = Buffer.alloc(0);
  while (first.length < HEAD_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    first = Buffer.concat([first, next.value]);
  }
  async function* chunks() {
    try {
      yield first;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head: first.toString('latin1', 0, HEAD_BYTES), chunks: chunks() };
}

/** Reads the start of a file, for `look`, and closes it. */
export async function peekAt<T>(file: DumpFile, look: (head: string) => T): Promise<T> {
  const iterator = file.chunks[Symbol.asyncIterator]();
  await iterator.next();
  await iterator.return?.();
  return look(file.head);
}

async function* unpacked(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let bytes = 0;
  try {
    for await (const chunk of gunzipped(chunks)) {
      if ((bytes += chunk.length) > MAX_UNPACKED_GB * BYTES_PER_GB)
        throw new DumpFault(`The dump unpacks to more than ${MAX_UNPACKED_GB} GiB.`);
      yield chunk;
    }
  } catch (error) {
    if (codeOf(error) === 'Z_BUF_ERROR') throw cutShort('its gzip stream has no end');
    if (!codeOf(error)?.startsWith('Z_')) throw error;
    throw new DumpFault(`The dump's gzip stream is damaged: ${messageOf(error)}.`);
  }
}

function utf16Of(head: string): string | undefined {
  const [first, second] = head;
  if (head.startsWith('\xff\xfe') || (first !== '\0' && second === '\0')) return 'utf-16le';
  if (head.startsWith('\xfe\xff') || (first === '\0' && second !== '\0')) return 'utf-16be';
  return undefined;
}

async function* asUtf8(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const decode = (chunk?: Buffer) => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new DumpFault('The dump begins as UTF-16 text, but is damaged or cut short.');
    }
  };
  for await (const chunk of chunks) yield decode(chunk);
  yield decode();
}

/** Unpacks a dump, and recodes it if it is UTF-16. */
export async function openDump(
  stored: AsyncIterable<Buffer>,
): Promise<DumpFile & { isRecoded: boolean }> {
  let file = await withHead(stored);
  if (file.head.startsWith(GZIP)) file = await withHead(unpacked(file.chunks));
  const encoding = utf16Of(file.head);
  if (encoding) file = await withHead(asUtf8(file.chunks, encoding));
  return { ...file, isRecoded: encoding !== undefined };
}

/** A file that shows no sign of any engine is taken for SQL that a person has written. */
export function assertIsFor(engine: EngineName, head: string): void {
  const start = head.replace(UTF8_MARK, '');
  const [, other] = Object.entries(OTHER_FILES).find(([magic]) => start.startsWith(magic)) ?? [];
  if (other) throw new DumpFault(`The dump is ${other}.`);
  const origins = ENGINE_NAMES.filter((name) => ENGINES[name].dumps?.signature.test(start));
  if (origins.length === 0 || origins.includes(engine)) return;
  throw new DumpFault(
    `The dump is another engine's: it is from ${origins.join(' or ')}, and this database is ${engine}.`,
  );
}

/**
 * Yields whole lines, many at a time. Each character stands for one byte, so text in any encoding
 * passes through unchanged. If the first line ends with CRLF, each CRLF becomes LF.
 */
export async function* linesIn({ head, chunks }: DumpFile): AsyncGenerator<string> {
  let hasCrlf: boolean | undefined;
  const tidy = (lines: string) => {
    hasCrlf ??= lines[lines.indexOf('\n') - 1] === '\r';
    return hasCrlf ? lines.replaceAll('\r\n', '\n') : lines;
  };
  let skippedBytes = head.startsWith(UTF8_MARK) ? UTF8_MARK.length : 0;
  let unfinished = '';
  for await (const chunk of chunks) {
    const text = chunk.toString('latin1', skippedBytes);
    skippedBytes = 0;
    const end = text.lastIndexOf('\n') + 1;
    if (end > 0) yield tidy(unfinished + text.slice(0, end));
    unfinished = end > 0 ? text.slice(end) : unfinished + text;
    assertFitsInMemory(unfinished.length);
  }
  if (unfinished) yield tidy(`${unfinished}\n`);
}
