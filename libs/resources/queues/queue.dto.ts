import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Field,
  Flag,
  Int,
  invalidField,
  Name,
  OneOf,
  Out,
  OwnedDto,
  presentOwned,
  textFault,
  TextMap,
} from '#platform';
import { DAY_SECONDS, RANGES } from './limits.js';
import { invalidQueueField } from './queue-error.js';
import { arnOf, DEDUPLICATION_SCOPES } from './queue.entity.js';
import type { Queue, QueueSettings } from './queue.entity.js';
import type { QueueChange } from './queues.service.js';
import type { Depth } from './store/queue-depths.store.js';

const optional = { optional: true };
const range = (name: keyof typeof RANGES) => ({ ...RANGES[name], ...optional });

export class UpdateQueueDto {
  @Int(
    'How many seconds a received message stays hidden. The default is 30.',
    30,
    range('visibilitySeconds'),
  )
  visibility_timeout?: number;
  @Int('How many days a message is kept. The default is 4.', 4, { min: 1, max: 14, ...optional })
  retention_days?: number;
  @Int(
    'The retention in seconds, in place of `retention_days`.',
    4 * DAY_SECONDS,
    range('retentionSeconds'),
  )
  retention_seconds?: number;
  @Int(
    'The largest message in bytes, with its attributes. The default is the maximum.',
    262_144,
    range('maxMessageBytes'),
  )
  max_message_size?: number;
  @Int('How long a new message is hidden.', 0, range('delaySeconds')) delay_seconds?: number;
  @Int(
    'How long a receive waits for a message, unless it gives its own `wait_seconds`.',
    0,
    range('waitSeconds'),
  )
  wait_seconds?: number;
  @Flag(
    'In a FIFO queue, a message without `deduplication_id` is deduplicated by its body.',
    optional,
  )
  content_based_deduplication?: boolean;
  @OneOf(
    'Whether a FIFO queue looks for repeats in the whole queue, or in each group.',
    DEDUPLICATION_SCOPES,
    optional,
  )
  deduplication_scope?: QueueSettings['deduplicationScope'];
  @Field('The queue that a message moves to after its last receive. `""` means none.', '', {
    ...optional,
    schema: { type: 'string', maxLength: 255 },
    tidy: (given) => (typeof given === 'string' ? given.trim() : given),
    fault: (value) => textFault(value, { max: 255 }),
  })
  dead_letter_queue_id?: string;
  @Int(
    'How often a message is received before it moves to the dead-letter queue. The default is 10.',
    10,
    range('maxReceiveCount'),
  )
  max_receive_count?: number;
  @TextMap('These replace all the tags that the queue has.', { team: 'billing' }, optional)
  tags?: Record<string, string>;
}

export class CreateQueueDto extends UpdateQueueDto {
  @Name('Unique in the tenant.', 'jobs', { max: 80 }) name!: string;
  @Flag(
    'Keeps the order of the messages in each group. By default, true if the name ends in `.fifo`.',
    optional,
  )
  fifo?: boolean;
}

export function changeOf(request: UpdateQueueDto): QueueChange {
  const { retention_days: days, retention_seconds: seconds } = request;
  if (days && seconds && days * DAY_SECONDS !== seconds) {
    const fault = 'disagrees with retention_days. Send one of them';
    throw invalidQueueField('InvalidAttributeValue', 'retention_seconds', fault);
  }
  return {
    visibilitySeconds: request.visibility_timeout,
    retentionSeconds: days ? days * DAY_SECONDS : seconds,
    maxMessageBytes: request.max_message_size,
    delaySeconds: request.delay_seconds,
    waitSeconds: request.wait_seconds,
    isContentDeduplicated: request.content_based_deduplication,
    deduplicationScope: request.deduplication_scope,
    deadLetterQueue: request.dead_letter_queue_id,
    maxReceiveCount: request.max_receive_count,
    tags: request.tags,
  };
}

export class DepthDto {
  @Out('Messages that are waiting for a receiver.', 120) visible!: number;
  @Out('Messages that have been received, and have been neither deleted nor made visible again.', 8)
  in_flight!: number;
  @Out('Messages whose delay has not run out.', 0) delayed!: number;
  @Out('The size of all these messages together.', 32_768) bytes!: number;
  @Out('How long the oldest message has been in the queue, or 0 if there is none.', 3)
  oldest_age_seconds!: number;
}

export class QueueDto extends OwnedDto {
  @Out('Unique in the tenant.', 'jobs') name!: string;
  @Out('Its resource name.', arnOf({ tenantId: EXAMPLE_ID, id: EXAMPLE_ID })) arn!: string;
  @Out('Always `ACTIVE`, since a queue is created and deleted at once.', 'ACTIVE', {
    enum: ['ACTIVE'],
  })
  status!: string;
  @Out('Whether it keeps order within each group.', false) fifo!: boolean;
  @Out('Seconds for which a received message is hidden.', 30) visibility_timeout!: number;
  @Out('How long a message is kept.', 4, { decimal: true }) retention_days!: number;
  @Out('The retention in seconds.', 4 * DAY_SECONDS) retention_seconds!: number;
  @Out('The largest message in bytes, with its attributes.', 262_144) max_message_size!: number;
  @Out('How long a new message is hidden.', 0) delay_seconds!: number;
  @Out('How long a receive waits for a message, unless it gives its own `wait_seconds`.', 0)
  wait_seconds!: number;
  @Out('Whether a FIFO queue deduplicates messages by their bodies.', false, optional)
  content_based_deduplication?: boolean;
  @Out('Whether a FIFO queue looks for repeats in the whole queue, or in each group.', 'queue', {
    enum: DEDUPLICATION_SCOPES,
    ...optional,
  })
  deduplication_scope?: string;
  @Out('Where a message goes after its last receive.', EXAMPLE_ID, optional)
  dead_letter_queue_id?: string;
  @Out('How often a message is received before it moves to the dead-letter queue.', 10, optional)
  max_receive_count?: number;
  @Out('Your own keys and values.', { team: 'billing' }) tags!: Record<string, string>;
  @Out('How many messages it holds.', DepthDto) depth!: DepthDto;
  @Out('When its settings last changed.', EXAMPLE_TIME) updated_at!: Date;
}

export const presentQueue = (queue: Queue, depth: Depth): QueueDto =>
  presentOwned(queue, {
    name: queue.name,
    arn: arnOf(queue),
    status: 'ACTIVE',
    fifo: queue.isFifo,
    visibility_timeout: queue.visibilitySeconds,
    retention_days: queue.retentionSeconds / DAY_SECONDS,
    retention_seconds: queue.retentionSeconds,
    max_message_size: queue.maxMessageBytes,
    delay_seconds: queue.delaySeconds,
    wait_seconds: queue.waitSeconds,
    ...(queue.isFifo && {
      content_based_deduplication: queue.isContentDeduplicated,
      deduplication_scope: queue.deduplicationScope,
    }),
    ...(queue.deadLetterQueueId && {
      dead_letter_queue_id: queue.deadLetterQueueId,
      max_receive_count: queue.maxReceiveCount,
    }),
    tags: queue.tags,
    depth: {
      visible: depth.visible,
      in_flight: depth.inFlight,
      delayed: depth.delayed,
      bytes: depth.bytes,
      oldest_age_seconds: depth.oldestAgeSeconds,
    },
    updated_at: queue.updatedAt,
  });

export function fifoOf({ name, fifo }: CreateQueueDto): boolean {
  if (!name.toLowerCase().endsWith('.fifo')) return fifo ?? false;
  if (fifo === false) throw invalidField('fifo', 'must be true, since the name ends in .fifo');
  return true;
}
