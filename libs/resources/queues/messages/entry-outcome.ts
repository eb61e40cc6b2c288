import { ApiError } from '#platform';

/** The outcome of one entry of a batch. An error in one entry does not affect the others. */
export type EntryOutcome<T> = T | ApiError;

export function outcomeOf<T>(work: () => T): EntryOutcome<T> {
  try {
    return work();
  } catch (error) {
    if (error instanceof ApiError) return error;
    throw error;
  }
}

/** Runs `work` on the entries that have not failed, and keeps every outcome in its position. */
export async function mapValidEntries<Entry, Result>(
  entries: EntryOutcome<Entry>[],
  work: (accepted: Entry[]) => Promise<EntryOutcome<Result>[]>,
): Promise<EntryOutcome<Result>[]> {
  const accepted = entries.filter((entry): entry is Entry => !(entry instanceof ApiError));
  const results = accepted.length > 0 ? await work(accepted) : [];
  let next = 0;
  return entries.map((entry) => (entry instanceof ApiError ? entry : (results[next++] as Result)));
}

/** The result of a batch of one. Throws that entry's error. */
export function unwrapSingle<T>([outcome]: EntryOutcome<T>[]): T {
  if (outcome instanceof ApiError) throw outcome;
  return outcome as T;
}
