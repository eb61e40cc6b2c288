import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { pipeline } from 'node:stream/promises';
import { hasCode } from '#platform';

/** A program that dumps or restores. `failure` resolves once it has ended, and never rejects. */
interface RunningTool {
  child: ChildProcessWithoutNullStreams;
  failure: Promise<Error | undefined>;
}

/** What the tool prints. The stream ends without an error only if the tool has succeeded. */
export async function* outputOf({ child, failure }: RunningTool): AsyncGenerator<Buffer> {
  yield* child.stdout;
  const error = await failure;
  if (error) throw error;
}

/** Gives the tool its input, and resolves once it has succeeded. */
export async function sendTo({ child, failure }: RunningTool, chunks: AsyncIterable<Buffer>) {
  await pipeline(chunks, child.stdin).catch((error: unknown) => {
    // The tool has stopped reading. Its exit code tells whether that is a failure.
    if (!hasCode(error, 'EPIPE', 'ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_DESTROYED')) throw error;
  });
  const error = await failure;
  if (error) throw error;
}
