// MongoDB's own driver, given what `connection` answered and nothing else.
import { MongoClient } from 'mongodb';
import { buildableImageNames } from '#drivers';

export const hasMongodbImage = (await buildableImageNames()).includes('mongodb');
export const NEEDS_IMAGE = 'needs micromamba, or CONDA_CHANNEL_ALIAS';

export async function withMongodb({ connection_string: url }, use, options) {
  const client = new MongoClient(url, { serverSelectionTimeoutMS: 20_000, ...options });
  try {
    return await use(client.db(), client);
  } finally {
    await client.close();
  }
}

export const addDocument = (connection, n, options) =>
  withMongodb(connection, (db) => db.collection('notes').insertOne({ _id: n }), options);

export const documentsOf = (connection, options) =>
  withMongodb(
    connection,
    (db) =>
      db
        .collection('notes')
        .find()
        .sort('_id')
        .map(({ _id }) => _id)
        .toArray(),
    options,
  );

/** Inserts one number after another through one client. The function that it returns ends that. */
export function keepInserting({ connection_string: url }, from, options) {
  const client = new MongoClient(url, options);
  const seen = { acknowledged: [], errors: [], longestPauseMs: 0 };
  let isOver = false;
  const loop = (async () => {
    for (let n = from, lastMs = performance.now(); !isOver; n++) {
      try {
        await client.db().collection('notes').insertOne({ _id: n });
        seen.acknowledged.push(n);
        seen.longestPauseMs = Math.max(seen.longestPauseMs, performance.now() - lastMs);
        lastMs = performance.now();
      } catch (error) {
        seen.errors.push(error.message);
      }
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  })();

  return { seen, end: () => ((isOver = true), loop.then(() => client.close()).then(() => seen)) };
}

/** The driver does not retry a write whose connection closes just after that of its monitor. No other may fail. */
export function expectOnlyCuts({ errors }, cuts) {
  expect(errors.filter((it) => !/^connection \d+ to .* closed$|ECONNRESET/.test(it))).toEqual([]);
  expect(errors.length).toBeLessThanOrEqual(cuts);
}
