import { StringDecoder } from 'node:string_decoder';
import { bodyOf } from './engine.js';

const FRAME_HEADER_BYTES = 8;
const STDERR = 2;

export interface Frame {
  from: 'stdout' | 'stderr';
  bytes: Buffer;
}

/** Splits Docker's multiplexed stream into frames of stdout and stderr. */
export async function* framesOf(body: unknown): AsyncGenerator<Frame> {
  let pending = Buffer.alloc(0);
  for await (const chunk of bodyOf(body)) {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= FRAME_HEADER_BYTES) {
      const end = FRAME_HEADER_BYTES + pending.readUInt32BE(4);
      if (pending.length < end) break;
      const from = pending[0] === STDERR ? 'stderr' : 'stdout';
      yield { from, bytes: pending.subarray(FRAME_HEADER_BYTES, end) };
      pending = pending.subarray(end);
    }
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
