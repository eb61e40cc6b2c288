import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import {
  ApiError,
  Batchers,
  BYTES_PER_MB,
  currentActor,
  Database,
  quote,
  SETTINGS,
  vpcAddressOf,
  watchForRevocation,
} from '#platform';
import type { BatchLimit, Settings } from '#platform';
import { MAX_BATCH_BYTES, RANGES } from '../limits.js';
import { QueueError } from '../queue-error.js';
import type { Queue } from '../queue.entity.js';
import type { ReceiveOptions } from '../store/assign-groups.js';
import type { ReceiptState, Sent, VisibilityChange } from '../store/message-rows.store.js';
import { MessageStore } from '../store/message.store.js';
import { QueueLookupStore } from '../store/queue-lookup.store.js';
import type { QueueWithUsage } from '../store/queue-lookup.store.js';
import type { Received } from '../store/receiving.store.js';
import { mapValidEntries, outcomeOf } from './entry-outcome.js';
import type { EntryOutcome } from './entry-outcome.js';
import { LongPoller } from './long-poller.js';
import { messageSizeOf } from './message-content.js';
import { prepareMessage } from './outgoing-message.js';
import type { FieldNames, OutgoingMessage } from './outgoing-message.js';
import type { Receipt } from './receipt.js';

export const STALE = 'The message has been received again since, so this receipt handle is stale.';

export interface SentMessage {
  message: OutgoingMessage;
  sent: Sent;
}

/** The entries of one request, which wait for a shared commit. */
interface PendingRequest<Entry> {
  queue: Queue;
  entries: Entry[];
}

/**
 * The limits of one shared commit. Each message counts for `bytesPerMessage` more than its size.
 */
const COMMIT_LIMITS = { bytes: 4 * BYTES_PER_MB, bytesPerMessage: 4096, receipts: 500 };

const VISIBILITY_ERRORS: Record<ReceiptState, string> = {
  gone: 'The message is no longer in this queue.',
  stale: STALE,
  lapsed: 'The visibility timeout has run out, so the message is no longer in flight.',
  held: `A message can be held for ${RANGES.visibilitySeconds.max} seconds from its receive, and no longer.`,
};

/**
 * The operations on messages, for both protocols. Concurrent requests for a queue share a commit.
 */
@Injectable()
export class MessagesService {
  private readonly sends = this.batched<OutgoingMessage, Sent>(
    {
      maxWeight: COMMIT_LIMITS.bytes,
      weigh: (message) => messageSizeOf(message) + COMMIT_LIMITS.bytesPerMessage,
    },
    (queue, messages) => this.store.send(queue, messages),
  );
  private readonly deletes = this.batched<Receipt, ReceiptState | undefined>(
    { maxWeight: COMMIT_LIMITS.receipts },
    (queue, receipts) => this.store.delete(queue, receipts),
  );
  private readonly visibilityChanges = this.batched<VisibilityChange, ReceiptState | undefined>(
    { maxWeight: COMMIT_LIMITS.receipts },
    (queue, changes) => this.store.changeVisibility(queue, changes),
  );

  constructor(
    private readonly db: Database,
    private readonly queueLookup: QueueLookupStore,
    private readonly store: MessageStore,
    private readonly longPoller: LongPoller,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  getQueue(ref: string): Promise<QueueWithUsage> {
    return this.queueLookup.get(currentActor().tenantId, ref);
  }

  async send(queue: QueueWithUsage, messages: EntryOutcome<OutgoingMessage>[], names?: FieldNames) {
    const limitMb = this.settings.CLOUDYARD_QUEUE_MAX_MB;
    if (queue.storedBytes >= limitMb * BYTES_PER_MB) {
      const message = `The queue ${quote(queue.name)} holds its limit of ${limitMb} MiB. Delete messages, or purge it.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: limitMb });
    }
    const checked = messages.map((message) =>
      message instanceof ApiError
        ? message
        : outcomeOf(() => prepareMessage(queue, message, names)),
    );
    return mapValidEntries<OutgoingMessage, SentMessage>(checked, async (accepted) => {
      const bytes = accepted.reduce((sum, message) => sum + messageSizeOf(message), 0);
      if (bytes > MAX_BATCH_BYTES) {
        const message = `The batch is ${bytes} bytes, which is over the limit of ${MAX_BATCH_BYTES}.`;
        throw new QueueError('BatchRequestTooLong', message);
      }
      const sent = await this.sends(queue, accepted);
      return accepted.map((message, at) => ({ message, sent: sent[at] as Sent }));
    });
  }

  /**
   * The caller is authorized again after a wait, so a key that was revoked meanwhile gets nothing.
   */
  async receive(
    queue: Queue,
    request: FastifyRequest,
    { waitSeconds = queue.waitSeconds, ...options }: ReceiveOptions & { waitSeconds?: number },
  ): Promise<Received[]> {
    let isRevoked = false;
    const stopWatching =
      waitSeconds > 0 ? watchForRevocation(request, () => (isRevoked = true)) : undefined;
    const isDisconnected = () => isRevoked || request.socket.destroyed;
    const receiverAddress = vpcAddressOf(request);
    const received = await this.longPoller
      .receive(queue, { ...options, receiverAddress, waitSeconds, isDisconnected })
      .finally(stopWatching);
    if (waitSeconds > 0 && (received.length > 0 || isDisconnected())) await request.reauthorize?.();
    return received;
  }

  /** A message that is gone already counts as deleted, so that a delete can be repeated. */
  delete(
    queue: Queue,
    receipts: EntryOutcome<Receipt>[],
  ): Promise<EntryOutcome<'deleted' | 'stale'>[]> {
    return mapValidEntries<Receipt, 'deleted' | 'stale'>(receipts, async (accepted) =>
      (await this.deletes(queue, accepted)).map((failure) =>
        failure === 'stale' ? failure : 'deleted',
      ),
    );
  }

  changeVisibility(
    queue: Queue,
    changes: EntryOutcome<VisibilityChange>[],
  ): Promise<EntryOutcome<'changed'>[]> {
    return mapValidEntries<VisibilityChange, 'changed'>(changes, async (accepted) =>
      (await this.visibilityChanges(queue, accepted)).map((failure) => {
        if (!failure) return 'changed';
        const reason = failure === 'held' ? 'InvalidParameterValue' : 'MessageNotInflight';
        return new QueueError(reason, VISIBILITY_ERRORS[failure]);
      }),
    );
  }

  /**
   * Wraps `work` so that concurrent calls for one queue run as one. A request that has a
   * transaction of its own, for its `Idempotency-Key`, runs alone.
   */
  private batched<Entry, Result>(
    { maxWeight, weigh = () => 1 }: BatchLimit<Entry>,
    work: (queue: Queue, entries: Entry[]) => Promise<Result[]>,
  ) {
    const batchers = new Batchers<PendingRequest<Entry>, Result[]>(
      { maxWeight, weigh: ({ entries }) => entries.reduce((sum, entry) => sum + weigh(entry), 0) },
      async (requests) => {
        const { queue } = requests.at(-1) as PendingRequest<Entry>;
        const all = requests.flatMap(({ entries }) => entries);
        const results = await work(queue, all);
        return requests.map(({ entries }) => results.splice(0, entries.length));
      },
    );
    return (queue: Queue, entries: Entry[]) =>
      this.db.isInTransaction
        ? work(queue, entries)
        : batchers.add(queue.store, { queue, entries });
  }
}
