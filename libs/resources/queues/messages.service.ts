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
} from '#platform';
import type { BatchLimit, Settings } from '#platform';
import { sizeOf } from './content.js';
import { fitted } from './draft.js';
import type { Draft, DraftNames } from './draft.js';
import { MAX_BATCH_BYTES, RANGES } from './limits.js';
import type { Queue } from './queue.entity.js';
import type { Receipt } from './receipt.js';
import { Receivers } from './receivers.js';
import { attempt, onAccepted, Refusal } from './refusal.js';
import type { Each } from './refusal.js';
import type { Want } from './store/deal.js';
import { Directory } from './store/directory.js';
import type { FoundQueue } from './store/directory.js';
import { MessageStore } from './store/message-store.js';
import type { Extension, Sent, Standing } from './store/rows.js';
import type { Received } from './store/taking.js';

export const STALE = 'The message has been received again since, so this receipt handle is stale.';

export interface Posted {
  draft: Draft;
  sent: Sent;
}

interface Parcel<Entry> {
  queue: Queue;
  entries: Entry[];
}

/** What one shared commit holds. A message weighs something even if it is tiny. */
const COMMIT = { bytes: 4 * BYTES_PER_MB, bytesPerMessage: 4096, receipts: 500 };

const EXTENSION_FAULTS: Record<Standing, string> = {
  gone: 'The message is no longer in this queue.',
  stale: STALE,
  lapsed: 'The visibility timeout has run out, so the message is no longer in flight.',
  held: `A message can be held for ${RANGES.visibilitySeconds.max} seconds from its receive, and no longer.`,
};

/** What both protocols do with messages. Concurrent requests for one queue share a commit. */
@Injectable()
export class MessagesService {
  private readonly sends = this.sharing<Draft, Sent>(
    { maxWeight: COMMIT.bytes, weigh: (draft) => sizeOf(draft) + COMMIT.bytesPerMessage },
    (queue, drafts) => this.store.send(queue, drafts),
  );
  private readonly deletes = this.sharing<Receipt, Standing | undefined>(
    { maxWeight: COMMIT.receipts },
    (queue, receipts) => this.store.delete(queue, receipts),
  );
  private readonly extensions = this.sharing<Extension, Standing | undefined>(
    { maxWeight: COMMIT.receipts },
    (queue, extensions) => this.store.extend(queue, extensions),
  );

  constructor(
    private readonly db: Database,
    private readonly directory: Directory,
    private readonly store: MessageStore,
    private readonly receivers: Receivers,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  queue(ref: string): Promise<FoundQueue> {
    return this.directory.get(currentActor().tenantId, ref);
  }

  async send(queue: FoundQueue, drafts: Each<Draft>[], names?: DraftNames) {
    const limitMb = this.settings.CLOUDYARD_QUEUE_MAX_MB;
    if (queue.storedBytes >= limitMb * BYTES_PER_MB) {
      const message = `The queue ${quote(queue.name)} holds its limit of ${limitMb} MiB. Delete messages, or purge it.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: limitMb });
    }
    const checked = drafts.map((draft) =>
      draft instanceof ApiError ? draft : attempt(() => fitted(queue, draft, names)),
    );
    return onAccepted<Draft, Posted>(checked, async (accepted) => {
      const bytes = accepted.reduce((sum, draft) => sum + sizeOf(draft), 0);
      if (bytes > MAX_BATCH_BYTES) {
        const message = `The batch is ${bytes} bytes, which is over the limit of ${MAX_BATCH_BYTES}.`;
        throw new Refusal('BatchRequestTooLong', message);
      }
      const sent = await this.sends(queue, accepted);
      return accepted.map((draft, at) => ({ draft, sent: sent[at] as Sent }));
    });
  }

  /** A key that was revoked during the wait gets nothing. */
  async receive(
    queue: Queue,
    request: FastifyRequest,
    { waitSeconds = queue.waitSeconds, ...want }: Want & { waitSeconds?: number },
  ): Promise<Received[]> {
    const hasLeft = () => request.socket.destroyed;
    const holder = vpcAddressOf(request);
    const hand = await this.receivers.receive(queue, { ...want, holder, waitSeconds, hasLeft });
    if (waitSeconds > 0 && hand.length > 0) await request.reauthorize?.();
    return hand;
  }

  /** A message that is gone already counts as deleted, so that a delete can be repeated. */
  delete(queue: Queue, receipts: Each<Receipt>[]): Promise<Each<'deleted' | 'stale'>[]> {
    return onAccepted<Receipt, 'deleted' | 'stale'>(receipts, async (accepted) =>
      (await this.deletes(queue, accepted)).map((miss) => (miss === 'stale' ? miss : 'deleted')),
    );
  }

  changeVisibility(queue: Queue, extensions: Each<Extension>[]): Promise<Each<'changed'>[]> {
    return onAccepted<Extension, 'changed'>(extensions, async (accepted) =>
      (await this.extensions(queue, accepted)).map((miss) => {
        if (!miss) return 'changed';
        const reason = miss === 'held' ? 'InvalidParameterValue' : 'MessageNotInflight';
        return new Refusal(reason, EXTENSION_FAULTS[miss]);
      }),
    );
  }

  /** A request that has a transaction of its own, for its `Idempotency-Key`, shares nothing. */
  private sharing<Entry, Result>(
    { maxWeight, weigh = () => 1 }: BatchLimit<Entry>,
    work: (queue: Queue, entries: Entry[]) => Promise<Result[]>,
  ) {
    const batchers = new Batchers<Parcel<Entry>, Result[]>(
      { maxWeight, weigh: ({ entries }) => entries.reduce((sum, entry) => sum + weigh(entry), 0) },
      async (parcels) => {
        const { queue } = parcels.at(-1) as Parcel<Entry>;
        const all = parcels.flatMap(({ entries }) => entries);
        const results = await work(queue, all);
        return parcels.map(({ entries }) => results.splice(0, entries.length));
      },
    );
    return (queue: Queue, entries: Entry[]) =>
      this.db.isInTransaction
        ? work(queue, entries)
        : batchers.add(queue.store, { queue, entries });
  }
}
