// Responses that are not JSON.
import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { ApiError, printable, printableJson, printableLine, Unreachable } from '#client';
import type { Schemas } from '#client';
import { throwFileFailure } from '../files.js';
import type { Format } from '../terminal/print.js';

/** Node's fetch gives up on five minutes of silence, and a log or a function may be silent for longer. */
export async function disableFetchTimeouts(): Promise<void> {
  const { Agent, setGlobalDispatcher } = await import('undici');
  setGlobalDispatcher(new Agent({ bodyTimeout: 0, headersTimeout: 0 }));
}

const MAX_OUTAGE_MS = 60_000;

/** Whether to connect again to a stream that was last heard from at `heardMs`, and has failed with `error`. */
export function shouldReconnect(error: unknown, heardMs: number): boolean {
  const isOutage =
    error instanceof Unreachable || (error instanceof ApiError && error.type === 'UNAVAILABLE');
  return isOutage && Date.now() - heardMs <= MAX_OUTAGE_MS;
}

export async function write(chunk: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
}

async function* chunksOf({ body }: Response): AsyncGenerator<Uint8Array> {
  try {
    if (body) yield* body as AsyncIterable<Uint8Array>;
  } catch (cause) {
    throw new Unreachable('Cloudyard broke off its answer.', { cause });
  }
}

async function* textOf(response: Response): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for await (const chunk of chunksOf(response)) yield decoder.decode(chunk, { stream: true });
}

export async function copyText(response: Response, isRaw = false): Promise<void> {
  if (isRaw) for await (const chunk of chunksOf(response)) await write(chunk);
  else for await (const text of textOf(response)) await write(printable(text));
}

/** A terminal is never sent bytes as they are. A file appears only once it is whole. */
export async function copyBytes(response: Response, file?: string): Promise<void> {
  if (!file) return copyText(response, !process.stdout.isTTY);
  const partial = `${file}.${process.pid}.partial`;
  try {
    await pipeline(chunksOf(response), createWriteStream(partial));
    await rename(partial, file);
  } catch (error) {
    await rm(partial, { force: true });
    throwFileFailure(file, error);
  }
}

/** A line for each event. */
export async function copyEvents(response: Response, format: Format): Promise<void> {
  let rest = '';
  for await (const text of textOf(response)) {
    const lines = (rest + text).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines.filter((it) => it.startsWith('data:'))) {
      const event = JSON.parse(line.slice('data:'.length)) as Schemas['EventDto'];
      const { name = event.resource_id, reason } = event.metadata as Record<
        string,
        string | undefined
      >;
      const summary = printableLine(
        [event.created_at, event.action, name, reason].join('  ').trim(),
      );
      await write(`${format === 'json' ? printableJson(event).replace(/\n\s*/g, '') : summary}\n`);
    }
  }
}
