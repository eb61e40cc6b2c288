import { z } from 'zod';
import { ApiError, quote } from '#platform';
import { MAX_BATCH_ENTRIES } from '../limits.js';
import { outcomeOf } from '../messages/entry-outcome.js';
import type { EntryOutcome } from '../messages/entry-outcome.js';
import { QueueError } from '../queue-error.js';
import { optionalField, parse } from './action.js';
import { sqsErrorOf } from './sqs-errors.js';

/** The rest of an entry is parsed later, so that an invalid entry fails alone. */
export const ENTRIES = optionalField(z.array(z.looseObject({ Id: z.string() })));

/** The entries of a batch action. An error in the batch as a whole fails all of them. */
export class BatchRequest {
  private readonly entries: { Id: string }[];

  constructor(entries: { Id: string }[] = []) {
    if (entries.length === 0)
      throw new QueueError('EmptyBatchRequest', 'The batch has no entries.');
    if (entries.length > MAX_BATCH_ENTRIES) {
      const message = `A batch takes at most ${MAX_BATCH_ENTRIES} entries, not ${entries.length}.`;
      throw new QueueError('TooManyEntriesInBatchRequest', message);
    }
    const seen = new Set<string>();
    for (const { Id: id } of entries) {
      if (!/^[\w-]{1,80}$/.test(id)) {
        const message = `An Id must be 1 to 80 letters, digits, - and _, not ${quote(id)}.`;
        throw new QueueError('InvalidBatchEntryId', message);
      }
      if (seen.has(id)) throw new QueueError('BatchEntryIdsNotDistinct', `Two have the Id ${id}.`);
      seen.add(id);
    }
    this.entries = entries;
  }

  read<Given, Entry>(
    schema: z.ZodType<Given>,
    convert: (given: Given) => Entry,
  ): EntryOutcome<Entry>[] {
    return this.entries.map((entry) => outcomeOf(() => convert(parse(schema, entry))));
  }

  answer<Result>(
    outcomes: EntryOutcome<Result>[],
    present: (result: Result) => object = () => ({}),
  ) {
    const answer = { Successful: [] as object[], Failed: [] as object[] };
    for (const [at, outcome] of outcomes.entries()) {
      const Id = this.entries[at]?.Id;
      if (outcome instanceof ApiError) {
        const { code, isSenderFault } = sqsErrorOf(outcome);
        answer.Failed.push({
          Id,
          Code: code,
          SenderFault: isSenderFault,
          Message: outcome.message,
        });
      } else answer.Successful.push({ Id, ...present(outcome) });
    }
    return answer;
  }
}
