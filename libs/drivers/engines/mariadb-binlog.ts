// Cuts MariaDB's binary log between transactions. A batch is a gzipped sequence of whole events.
import { SECOND_MS } from '#platform';
import { framed } from '../docker/framed-input.js';
import { gunzipped, gzipped } from '../docker/gzip-streams.js';
import { ByteReader } from '../shared-tier/byte-reader.js';
import { LogBreak } from './archived-log.js';
import type { LogFormat, LogRange, Replay } from './archived-log.js';

const MAGIC = Buffer.from('\xfebin', 'latin1');
const HEADER = { secondsAt: 0, typeAt: 4, lengthAt: 9, bytes: 19 };
const TYPES = { stop: 3, rotate: 4, format: 15, checkpoint: 161, gtid: 162, gtidList: 163 };
/** These describe the files of the server that wrote them. */
const ABOUT_FILES = [TYPES.stop, TYPES.rotate, TYPES.checkpoint, TYPES.gtidList];
/** `print_part` begins each part with its length, in this many digits. */
const LENGTH_DIGITS = 20;
const CHUNK_BYTES = 64 * 1024;
/** A transaction that claims to be later than this after its batch has had its time set by its session. */
const MAX_CLOCK_SKEW_MS = 60 * SECOND_MS;

type Events = AsyncIterable<Buffer>;

/** A file that a crash has ended may end within an event. That event is left out. */
async function* eventsIn(reader: ByteReader, limitBytes = Infinity): AsyncGenerator<Buffer> {
  let leftBytes = limitBytes;
  while (leftBytes >= HEADER.bytes && (await reader.has(1))) {
    const header = await reader.take(HEADER.bytes);
    const bodyBytes = header.readUInt32LE(HEADER.lengthAt) - HEADER.bytes;
    leftBytes -= HEADER.bytes;
    if (bodyBytes < 0 || bodyBytes > leftBytes) break;
    leftBytes -= bodyBytes;
    yield Buffer.concat([header, await reader.take(bodyBytes)]);
  }
  if (limitBytes !== Infinity) await reader.take(leftBytes);
}

async function* eventsOfParts(packed: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const reader = new ByteReader(packed);
  while (await reader.has(1))
    yield* eventsIn(reader, Number(String(await reader.take(LENGTH_DIGITS))));
}

/** The number of the transaction that an event begins, if it begins one. */
const numberOf = (event: Buffer) =>
  event[HEADER.typeAt] === TYPES.gtid ? Number(event.readBigUInt64LE(HEADER.bytes)) : undefined;

/**
 * The transactions of a range. Each event that describes the format is kept too, since the one after a
 * crash is what rolls an unfinished transaction back.
 */
async function* within({ after, end }: LogRange, events: Events): AsyncGenerator<Buffer> {
  let reached = after;
  let isWanted = false;
  for await (const event of events) {
    const type = event.readUInt8(HEADER.typeAt);
    const number = numberOf(event);
    if (number !== undefined) {
      isWanted = number > after && number <= end;
      if (isWanted && reached === after && number !== after + 1) break;
      if (isWanted) reached = number;
    }
    if (type === TYPES.format || (isWanted && !ABOUT_FILES.includes(type))) yield event;
  }
  if (reached < end) throw new LogBreak(`The binary log lacks transaction ${reached + 1}.`);
}

/** Events are small, and each chunk has a cost in a stream. */
async function* inChunks(events: Events): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let heldBytes = 0;
  for await (const event of events) {
    held.push(event);
    if ((heldBytes += event.length) < CHUNK_BYTES) continue;
    yield Buffer.concat(held);
    [held, heldBytes] = [[], 0];
  }
  yield Buffer.concat(held);
}

/** One log file, which ends before the first transaction that is dated `time` or later. */
async function* relayLogOf({ time, after: baseEnd, batches }: Replay): AsyncGenerator<Buffer> {
  yield MAGIC;
  let after = baseEnd;
  for (const { chunks, end, through } of batches) {
    const latestMs = (through?.getTime() ?? Infinity) + MAX_CLOCK_SKEW_MS;
    for await (const event of within({ after, end }, eventsIn(new ByteReader(gunzipped(chunks))))) {
      const atMs = event.readUInt32LE(HEADER.secondsAt) * SECOND_MS;
      if (numberOf(event) !== undefined && atMs >= time.getTime() && atMs <= latestMs) return;
      yield event;
    }
    after = Math.max(after, end);
  }
}

export const BINARY_LOG: LogFormat = {
  toBatch(packed, range) {
    if (range.end < range.after) throw new LogBreak('The binary log ends before the archive does.');
    return gzipped(inChunks(within(range, eventsOfParts(packed))));
  },
  toInput: (replay) => framed(relayLogOf(replay)),
};
