import { BYTES_PER_MB } from '#platform';

/** A script starts a process for each frame. */
const MIN_FRAME_BYTES = BYTES_PER_MB;

/**
 * Input for a helper, of a length that is not known beforehand. Each frame is a line with its length,
 * and that many bytes. An empty frame ends the input, so the helper can tell it from a lost worker.
 */
export async function* framed(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let heldBytes = 0;
  const takeFrame = () => {
    const frame = Buffer.concat([Buffer.from(`${heldBytes}\n`), ...held]);
    [held, heldBytes] = [[], 0];
    return frame;
  };
  for await (const chunk of chunks) {
    held.push(chunk);
    if ((heldBytes += chunk.length) >= MIN_FRAME_BYTES) yield takeFrame();
  }
  if (heldBytes > 0) yield takeFrame();
  yield takeFrame();
}
