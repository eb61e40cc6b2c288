import {
  ErrorDto,
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Field,
  HotPath,
  Int,
  isRecord,
  Out,
  Text,
} from '#platform';
import type { DtoClass } from '#platform';
import { AttributesField, AttributesOut, presentAttributes } from './attributes.dto.js';
import type { AttributesDto } from './attributes.dto.js';
import type { Draft } from './draft.js';
import { MAX_BATCH_ENTRIES, MAX_MESSAGE_BYTES, RANGES } from './limits.js';
import type { Queue } from './queue.entity.js';
import { handleOf } from './receipt.js';
import type { Sent } from './store/rows.js';
import type { Received } from './store/taking.js';

const optional = { optional: true };
const EXAMPLE_HANDLE = `3f0c1a52-17-${EXAMPLE_ID}`;

@HotPath()
export class SendMessageDto {
  @Field('Comes back exactly as sent.', '{"order": 17}', {
    schema: { type: 'string', minLength: 1, maxLength: MAX_MESSAGE_BYTES },
    fault: (value) =>
      typeof value === 'string' ? undefined : 'must be a string. To send JSON, put it in one',
  })
  body!: string;
  @AttributesField() attributes!: AttributesDto;
  @Int("In place of the queue's. Not in a FIFO queue.", 0, { ...RANGES.delaySeconds, ...optional })
  delay_seconds?: number;
  @Text('Required in a FIFO queue, which keeps order within it.', '', { max: 128, ...optional })
  group_id?: string;
  @Text('A FIFO queue takes one message with it in five minutes.', '', { max: 128, ...optional })
  deduplication_id?: string;
}

@HotPath()
export class ReceiveQuery {
  @Field(`At most so many. It is brought into 1 to ${MAX_BATCH_ENTRIES}.`, 1, {
    default: 1,
    schema: { type: 'integer' },
    fromQuery: (given) =>
      typeof given === 'string' && /^\s*-?\d+\s*$/.test(given)
        ? Math.min(Math.max(Number(given), 1), MAX_BATCH_ENTRIES)
        : given || undefined,
    fault: (value) => (Number.isInteger(value) ? undefined : 'must be a whole number'),
  })
  max_messages!: number;
  @Int("How long to wait for the first. By default, the queue's.", 0, {
    ...RANGES.waitSeconds,
    ...optional,
  })
  wait_seconds?: number;
  @Int("Seconds for which they are hidden. By default, the queue's.", 30, {
    ...RANGES.visibilitySeconds,
    ...optional,
  })
  visibility_timeout?: number;
}

@HotPath()
export class VisibilityDto {
  @Int('Seconds from now. 0 gives the message back at once.', 60, RANGES.visibilitySeconds)
  visibility_timeout!: number;
}

@HotPath()
export class ReceiptDto {
  @Text('From a receive.', EXAMPLE_HANDLE, { max: 1024 }) receipt_handle!: string;
}

@HotPath()
export class VisibilityEntryDto extends VisibilityDto {
  @Text('From a receive.', EXAMPLE_HANDLE, { max: 1024 }) receipt_handle!: string;
}

/** The entries are validated one by one later, so that a wrong one is refused alone. */
const Entries = (Entry: DtoClass, example: object) =>
  Field('Each succeeds or fails by itself.', [example], {
    schema: { type: [Entry], minItems: 1, maxItems: MAX_BATCH_ENTRIES },
    fault(value) {
      if (!Array.isArray(value) || (value.length > 0 && !value.some(isRecord)))
        return 'must be a list of objects';
      if (value.length >= 1 && value.length <= MAX_BATCH_ENTRIES) return undefined;
      return `must have 1 to ${MAX_BATCH_ENTRIES} items, not ${value.length}`;
    },
  });

@HotPath()
export class SendBatchDto {
  @Entries(SendMessageDto, { body: '{"order": 17}' }) messages!: unknown[];
}

@HotPath()
export class DeleteBatchDto {
  @Entries(ReceiptDto, { receipt_handle: EXAMPLE_HANDLE }) messages!: unknown[];
}

@HotPath()
export class VisibilityBatchDto {
  @Entries(VisibilityEntryDto, { receipt_handle: EXAMPLE_HANDLE, visibility_timeout: 60 })
  messages!: unknown[];
}

export class QueueMessageDto {
  @Out('It stays the same in a dead-letter queue.', EXAMPLE_ID) id!: string;
  @Out('Its queue.', EXAMPLE_ID) queue_id!: string;
  @Out('As it was sent.', '{"order": 17}') body!: string;
  @AttributesOut() attributes!: AttributesDto;
  @Out('Good until it is received again. Empty in the answer to a send.', EXAMPLE_HANDLE)
  receipt_handle!: string;
  @Out('When it can next be received.', EXAMPLE_TIME) visible_at!: Date;
  @Out('From this queue, this time included.', 1) received_count!: number;
  @Out('As it was sent.', 'customer-7', optional) group_id?: string;
  @Out('In a FIFO queue.', 'order-17', optional) deduplication_id?: string;
  @Out('Of a dead letter, the queue that gave it up.', EXAMPLE_ID, optional)
  source_queue_id?: string;
  @Out('When it was sent.', EXAMPLE_TIME) created_at!: Date;
}

export class EntryResultDto {
  @Out('The status that this entry would have had as a request of its own.', 204) status!: number;
  @Out('The id of the message that was sent.', EXAMPLE_ID, optional) id?: string;
  @Out('Why it was refused.', ErrorDto, optional) error?: ErrorDto;
}

export function presentMessage(queue: Queue, message: (Sent & Draft) | Received): QueueMessageDto {
  const received = 'token' in message ? message : undefined;
  return {
    id: message.id,
    queue_id: queue.id,
    body: message.body,
    attributes: presentAttributes(message.attributes),
    receipt_handle: received ? handleOf(queue, received) : '',
    visible_at: message.visibleAt,
    received_count: received?.receivedCount ?? 0,
    group_id: message.groupId ?? undefined,
    deduplication_id: message.deduplicationId ?? undefined,
    source_queue_id: received?.sourceQueueId ?? undefined,
    created_at: message.sentAt,
  };
}
