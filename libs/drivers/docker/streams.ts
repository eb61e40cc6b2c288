import { StringDecoder } from 'node:string_decoder';
import { bodyOf } from './engine.js';

const FRAME_HEADER_BYTES = 8;
const STDERR = 2;
const ENGINE_ERROR = 3;

export interface Frame {
  from: 'stdout' | 'stderr';
  bytes: Buffer;
  /** The bytes are Docker's own message about why the stream ends here. */
  isEngineError: boolean;
}

/** Splits Docker's multiplexed stream into frames of stdout and stderr. */
export async function* framesOf(body: unknown): AsyncGenerator<Frame> {
  for await (const frames of frameBatchesOf(body)) yield* frames;
}

/** As `framesOf`, with all the frames that have arrived at each step, which costs far less for each. */
export async function* frameBatchesOf(body: unknown): AsyncGenerator<Frame[]> {
  let pending: Buffer = Buffer.alloc(0);
  for await (const chunk of bodyOf(body)) {
    pending = pending.length > 0 ? Buffer.concat([pending, chunk]) : chunk;
    const frames: Frame[] = [];
    let start = 0;
    while (pending.length >= start + FRAME_HEADER_BYTES) {
      const end = start + FRAME_HEADER_BYTES + pending.readUInt32BE(start + 4);
      if (pending.length < end) break;
      frames.push({
        from: pending[start] === STDERR ? 'stderr' : 'stdout',
        bytes: pending.subarray(start + FRAME_HEADER_BYTES, end),
        isEngineError: pending[start] === ENGINE_ERROR,
      });
      start = end;
    }
    pending = pending.subarray(start);
    if (frames.length > 0) yield frames;
  }
}

/** The lines that `text` completes, and the unfinished `rest`. @param pending is the last call's `rest`. */
export function splitLines(pending: string, text: string): { lines: string[]; rest: string } {
  const end = text.lastIndexOf('\n');
  if (end < 0) return { lines: [], rest: pending + text };
  return { lines: (pending + text.slice(0, end)).split('\n'), rest: text.slice(end + 1) };
}

/** Reads a body that holds one JSON value on each line. */
export async function* jsonLinesOf<Line>(body: unknown): AsyncGenerator<Line> {
  const decoder = new StringDecoder();
  let pending = '';
  for await (const chunk of bodyOf(body)) {
    const { lines, rest } = splitLines(pending, decoder.write(chunk));
    pending = rest;
    for (const line of lines) if (line.trim()) yield JSON.parse(line) as Line;
  }
  if (pending.trim()) yield JSON.parse(pending) as Line;
}

/** Pulls, builds and loads report their failures inside a response that began with 200. */
export async function failureIn(progress: unknown): Promise<string | undefined> {
  let failure: string | undefined;
  type Event = { error?: string; errorDetail?: { message?: string } };
  for await (const event of jsonLinesOf<Event>(progress)) {
    failure ??= event.errorDetail?.message ?? event.error;
  }
  return failure;
}
