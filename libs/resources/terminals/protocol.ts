// The messages of a session. Text is JSON with a `type`. Binary from the client is input, and binary to
// the client is output, after one byte that names its stream.
import { z } from 'zod';
import { ApiError, isRecord, parseJsonBody } from '#platform';

export const OUTPUT_STREAMS = { stdout: 1, stderr: 2 };
export const MAX_TERMINAL_CELLS = 2000;

const cells = z.int().min(1).max(MAX_TERMINAL_CELLS);

const CONTROL = z.discriminatedUnion('type', [
  z.object({ type: z.literal('resize'), rows: cells, columns: cells }),
  z.object({ type: z.literal('end') }),
]);

export function startIn(message: unknown): Record<string, unknown> {
  const start = typeof message === 'string' ? parseJsonBody(Buffer.from(message)) : undefined;
  if (isRecord(start) && start.type === 'start') return start;
  throw new ApiError('INVALID_INPUT', 'The first message must be JSON text whose type is "start".');
}

export function controlIn(text: string): z.infer<typeof CONTROL> {
  const { data } = CONTROL.safeParse(parseJsonBody(Buffer.from(text)));
  if (data) return data;
  const resize = `"resize", with rows and columns from 1 to ${MAX_TERMINAL_CELLS}`;
  throw new ApiError(
    'INVALID_INPUT',
    `A later text message must have the type "end", or ${resize}.`,
  );
}
