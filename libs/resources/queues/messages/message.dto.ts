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
import { MAX_BATCH_ENTRIES, MAX_MESSAGE_BYTES, RANGES } from '../limits.js';
import type { Queue } from '../queue.entity.js';
import type { Sent } from '../store/message-rows.store.js';
import type { Received } from '../store/receiving.store.js';
import { AttributesField, AttributesOut, presentAttributes } from './attributes.dto.js';
import type { AttributesDto } from './attributes.dto.js';
import type { OutgoingMessage } from './outgoing-message.js';
import { handleOf } from './receipt.js';

const optional = { optional: true };
const EXAMPLE_HANDLE = `3f0c1a52-17-${EXAMPLE_ID}`;

@HotPath()
export class SendMessageDto {
  @Field('Any text. Receivers get it exactly as sent.', '{"order": 17}', {
    schema: { type: 'string', minLength: 1, maxLength: MAX_MESSAGE_BYTES },
    fault: (value) =>
      typeof value === 'string' ? undefined : 'must be a string. To send JSON, put it in one',
  })
  body!: string;
  @AttributesField() attributes!: AttributesDto;
  @Int("Overrides the queue's `delay_seconds`. Not allowed in a FIFO queue.", 0, {
    ...RANGES.delaySeconds,
    ...optional,
  })
  delay_seconds?: number;
  @Text('Required in a FIFO queue, which keeps the order of the messages in each group.', '', {
    max: 128,
    ...optional,
  })
  group_id?: string;
  @Text('A FIFO queue stores only one message with this id in five minutes.', '', {
    max: 128,
    ...optional,
  })
  deduplication_id?: string;
}

@HotPath()
export class ReceiveQuery {
  @Field(`The most messages to return. It is clamped to between 1 and ${MAX_BATCH_ENTRIES}.`, 1, {
    default: 1,
    schema: { type: 'integer' },
    fromQuery: (given) =>
      typeof given === 'string' && /^\s*-?\d+\s*$/.test(given)
        ? Math.min(Math.max(Number(given), 1), MAX_BATCH_ENTRIES)
        : given || undefined,
    fault: (value) => (Number.isInteger(value) ? undefined : 'must be a whole number'),
  })
  max_messages!: number;
  @Int("How long to wait for the first message. By default, the queue's `wait_seconds`.", 0, {
    ...RANGES.waitSeconds,
    ...optional,
  })
  wait_seconds?: number;
  @Int(
    "How many seconds the messages stay hidden. By default, the queue's `visibility_timeout`.",
    30,
    {
      ...RANGES.visibilitySeconds,
      ...optional,
    },
  )
  visibility_timeout?: number;
}

@HotPath()
export class VisibilityDto {
  @Int(
    'How many seconds from now the message stays hidden. 0 makes it visible at once.',
    60,
    RANGES.visibilitySeconds,
  )
  visibility_timeout!: number;
}

@HotPath()
export class ReceiptDto {
  @Text('The handle that the message was received with.', EXAMPLE_HANDLE, { max: 1024 })
  receipt_handle!: string;
}

@HotPath()
export class VisibilityEntryDto extends VisibilityDto {
  @Text('The handle that the message was received with.', EXAMPLE_HANDLE, { max: 1024 })
  receipt_handle!: string;
}

/** The entries are validated one by one later, so that an invalid one fails alone. */
const Entries = (Entry: DtoClass, example: object) =>
  Field('Each entry succeeds or fails by itself.', [example], {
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
  @Out("The message's id, which stays the same in a dead-letter queue.", EXAMPLE_ID) id!: string;
  @Out('Its queue.', EXAMPLE_ID) queue_id!: string;
  @Out('The body, exactly as it was sent.', '{"order": 17}') body!: string;
  @AttributesOut() attributes!: AttributesDto;
  @Out(
    'Valid until the message is received again. Empty in the response to a send.',
    EXAMPLE_HANDLE,
  )
  receipt_handle!: string;
  @Out('When it can next be received.', EXAMPLE_TIME) visible_at!: Date;
  @Out('How often it has been received from this queue, including this time.', 1)
  received_count!: number;
  @Out('The group that it was sent with.', 'customer-7', optional) group_id?: string;
  @Out('The id by which a FIFO queue recognizes repeats of it.', 'order-17', optional)
  deduplication_id?: string;
  @Out('In a dead-letter queue, the queue that the message came from.', EXAMPLE_ID, optional)
  source_queue_id?: string;
  @Out('When it was sent.', EXAMPLE_TIME) created_at!: Date;
}

export class EntryResultDto {
  @Out('The status that this entry would have had as a request of its own.', 204) status!: number;
  @Out('The id of the message that was sent.', EXAMPLE_ID, optional) id?: string;
  @Out('Why the entry failed.', ErrorDto, optional) error?: ErrorDto;
}

export function presentMessage(
  queue: Queue,
  message: (Sent & OutgoingMessage) | Received,
): QueueMessageDto {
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
