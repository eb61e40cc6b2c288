import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { changedFields, Database, definedIn, Handles, namedLike, PubSub, quote } from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { grantableOf, Quotas } from '#resources/identity';
import { DAY_SECONDS, MAX_MESSAGE_BYTES, MAX_TAGS } from './limits.js';
import { QueueError } from './queue-error.js';
import { Queue } from './queue.entity.js';
import type { QueueSettings } from './queue.entity.js';
import { QueuesStore } from './queues.store.js';
import { arrivalsTopic } from './store/message.store.js';

export const MAX_QUEUES = 1000;

const DEFAULTS: QueueSettings = {
  visibilitySeconds: 30,
  retentionSeconds: 4 * DAY_SECONDS,
  maxMessageBytes: MAX_MESSAGE_BYTES,
  delaySeconds: 0,
  waitSeconds: 0,
  isContentDeduplicated: false,
  deduplicationScope: 'queue',
  deadLetterQueueId: null,
  maxReceiveCount: 10,
};

/** A setting that is undefined stays as it is. */
export interface QueueChange extends Partial<Omit<QueueSettings, 'deadLetterQueueId'>> {
  /** An id or a name, or the empty string for none. */
  deadLetterQueue?: string;
  tags?: Record<string, string>;
}

type Fields = Partial<QueueSettings & Pick<Queue, 'tags'>>;

const invalidAttribute = (message: string) => new QueueError('InvalidAttributeValue', message);

const auditedSettingsOf = (queue: Queue) => ({
  visibility_timeout: queue.visibilitySeconds,
  retention_seconds: queue.retentionSeconds,
  max_message_size: queue.maxMessageBytes,
  delay_seconds: queue.delaySeconds,
  wait_seconds: queue.waitSeconds,
  content_based_deduplication: queue.isContentDeduplicated,
  deduplication_scope: queue.deduplicationScope,
  dead_letter_queue_id: queue.deadLetterQueueId,
  max_receive_count: queue.maxReceiveCount,
  tags: queue.tags,
});

@Injectable()
export class QueuesService {
  constructor(
    private readonly db: Database,
    private readonly store: QueuesStore,
    private readonly quotas: Quotas,
    private readonly history: History,
    private readonly pubSub: PubSub,
  ) {}

  private get queues() {
    return this.db.owned(Queue, 'queue');
  }

  async create(name: string, isFifo: boolean, change: QueueChange): Promise<Queue> {
    await this.quotas.lock();
    await this.queues.assertBelowLimit(MAX_QUEUES);
    const fields = await this.fieldsOf({ isFifo }, change);
    const queue = await this.queues.insert({
      ...DEFAULTS,
      tags: {},
      ...fields,
      name,
      isFifo,
      store: randomUUID(),
    });
    await this.history.record('queue.create', queue, { name });
    return queue;
  }

  /**
   * As `create`, but returns an existing queue of that name if it has the settings that are given.
   */
  async ensure(name: string, isFifo: boolean, change: QueueChange): Promise<Queue> {
    await this.quotas.lock();
    const [queue] = await this.queues.find({ name: namedLike(name) });
    if (!queue) return this.create(name, isFifo, change);
    const wanted = {
      ...(await this.fieldsOf(queue, { ...change, tags: undefined })),
      name,
      isFifo,
    };
    if (Object.entries(wanted).every(([key, value]) => queue[key as keyof Queue] === value)) {
      return queue;
    }
    const message = `A queue named ${quote(queue.name)} exists, with other attributes or in another letter case.`;
    throw new QueueError('QueueNameExists', message);
  }

  list(query: PageQuery): Promise<Page<Queue>> {
    return this.queues.page(query);
  }

  all(): Promise<Queue[]> {
    return this.queues.find();
  }

  @Handles(grantableOf('queue'))
  get(ref: string): Promise<Queue> {
    return this.queues.get(ref);
  }

  async update(ref: string, changeOf: (queue: Queue) => QueueChange): Promise<Queue> {
    const queue = await this.queues.lock(ref);
    const fields = await this.fieldsOf(queue, changeOf(queue));
    const before = auditedSettingsOf(queue);
    await this.queues.update(queue, fields);
    const changes = changedFields(before, auditedSettingsOf(queue));
    await this.history.record('queue.update', queue, { name: queue.name, ...fields, changes });
    return queue;
  }

  async purge(ref: string): Promise<void> {
    const queue = await this.queues.lock(ref);
    await this.store.replaceStoreKey(queue);
    await this.history.record('queue.purge', queue, { name: queue.name });
  }

  async delete(ref: string): Promise<void> {
    const queue = await this.queues.lock(ref);
    await this.queues.delete(queue);
    await this.history.record('queue.delete', queue, { name: queue.name });
    this.db.afterCommit(() => this.pubSub.publish(arrivalsTopic(queue)));
  }

  private async fieldsOf(
    queue: Pick<Queue, 'isFifo'> & Partial<Queue>,
    { deadLetterQueue: ref, ...change }: QueueChange,
  ): Promise<Fields> {
    const fields: Fields = definedIn(change);
    if (!queue.isFifo && (fields.isContentDeduplicated || fields.deduplicationScope === 'group')) {
      throw invalidAttribute('Only a FIFO queue deduplicates messages.');
    }
    if (Object.keys(fields.tags ?? {}).length > MAX_TAGS) {
      throw new QueueError('InvalidParameterValue', `A queue takes at most ${MAX_TAGS} tags.`);
    }
    if (ref !== undefined)
      fields.deadLetterQueueId = ref ? await this.resolveDeadLetterQueue(queue, ref) : null;
    if (fields.maxReceiveCount && ref === undefined && !queue.deadLetterQueueId) {
      throw invalidAttribute(
        'max_receive_count needs a dead_letter_queue_id, to which messages then go.',
      );
    }
    return fields;
  }

  private async resolveDeadLetterQueue(source: Partial<Queue>, ref: string): Promise<string> {
    const target = await this.queues.lookUp(ref);
    const named = `The dead-letter queue ${quote(ref)}`;
    if (!target) throw invalidAttribute(`${named} does not exist. Make it first.`);
    if (target.id === source.id)
      throw invalidAttribute(`${named} must be another queue than this one.`);
    if (target.isFifo !== source.isFifo) {
      throw invalidAttribute(
        `${named} must be a ${source.isFifo ? 'FIFO' : 'standard'} queue, as this one is.`,
      );
    }
    return target.id;
  }
}
