import { Outage } from '#platform';

/**
 * Streams a snapshot to `restore`. The snapshot is read to its end even if the restore stops early,
 * since only its checksum tells damage from any other failure.
 */
export async function streamSnapshotTo<T>(
  chunks: AsyncIterable<Buffer>,
  restore: (chunks: AsyncIterable<Buffer>) => Promise<T>,
): Promise<T> {
  const source = chunks[Symbol.asyncIterator]();
  let lastRead: Promise<IteratorResult<Buffer>> | undefined;
  // This iterator has no `return`, so a reader that gives up does not close the source.
  const stream = { [Symbol.asyncIterator]: () => ({ next: () => (lastRead = source.next()) }) };
  const readRest = async () => {
    // The reader may have left before its last read resolved, and that read may report the damage.
    await lastRead;
    while (!(await source.next()).done);
  };
  const result = await restore(stream).catch(async (error: unknown) => {
    await (error instanceof Outage ? source.return?.() : readRest());
    throw error;
  });
  await readRest();
  return result;
}
