import { Outage } from '#platform';

/**
 * Hands a snapshot to `restore`. The snapshot is read to its end even if the restore stops short,
 * since only its checksum tells damage from any other failure.
 */
export async function fill<T>(
  chunks: AsyncIterable<Buffer>,
  restore: (chunks: AsyncIterable<Buffer>) => Promise<T>,
): Promise<T> {
  const source = chunks[Symbol.asyncIterator]();
  let last: Promise<IteratorResult<Buffer>> | undefined;
  // It has no `return`, so a reader that gives up does not close the source.
  const lent = { [Symbol.asyncIterator]: () => ({ next: () => (last = source.next()) }) };
  const readRest = async () => {
    // The reader may have left before its last read was answered, and the answer may be the damage.
    await last;
    while (!(await source.next()).done);
  };
  const result = await restore(lent).catch(async (error: unknown) => {
    await (error instanceof Outage ? source.return?.() : readRest());
    throw error;
  });
  await readRest();
  return result;
}
