import { z } from 'zod';
import { currentActor } from '#platform';
import { RANGES } from '../limits.js';
import { mapValues } from '../messages/attributes.dto.js';
import { isBinary } from '../messages/message-content.js';
import type { SentMessage } from '../messages/messages.service.js';
import type { FieldNames, OutgoingMessage } from '../messages/outgoing-message.js';
import { handleOf } from '../messages/receipt.js';
import { arnOf } from '../queue.entity.js';
import type { Queue } from '../queue.entity.js';
import type { Received } from '../store/receiving.store.js';
import { integerIn, optionalField } from './action.js';
import { md5, md5OfAttributes } from './digests.js';
import { pickAttributes } from './queue-attributes.js';

export const SQS_FIELD_NAMES: FieldNames = {
  body: 'MessageBody',
  attributes: 'MessageAttributes',
  delaySeconds: 'DelaySeconds',
  groupId: 'MessageGroupId',
  deduplicationId: 'MessageDeduplicationId',
};

const VALUE = z.object({
  DataType: z.string(),
  StringValue: optionalField(z.string()),
  BinaryValue: optionalField(z.string()),
});

const TRACE_HEADER = z.object({
  DataType: z.literal('String'),
  StringValue: z.string().regex(/^[ -~]{1,1024}$/, 'it must be 1 to 1024 ASCII characters'),
});

export const OUTGOING = z.object({
  MessageBody: z.string(),
  DelaySeconds: optionalField(integerIn(RANGES.delaySeconds)),
  MessageAttributes: optionalField(z.record(z.string(), VALUE)),
  MessageSystemAttributes: optionalField(
    z.strictObject({ AWSTraceHeader: optionalField(TRACE_HEADER) }),
  ),
  MessageGroupId: optionalField(z.string()),
  MessageDeduplicationId: optionalField(z.string()),
});

export const outgoingMessageOf = (message: z.output<typeof OUTGOING>): OutgoingMessage => ({
  body: message.MessageBody,
  attributes: mapValues(message.MessageAttributes ?? {}, (given) => ({
    type: given.DataType,
    value: (given.DataType.startsWith('Binary') ? given.BinaryValue : given.StringValue) ?? '',
  })),
  senderId: currentActor().userId,
  delaySeconds: message.DelaySeconds,
  groupId: message.MessageGroupId,
  deduplicationId: message.MessageDeduplicationId,
  traceHeader: message.MessageSystemAttributes?.AWSTraceHeader?.StringValue,
});

/** All sequence numbers have one length, so that they also sort as text. */
const sequenceNumberOf = ({ isFifo }: Queue, seq: number) =>
  isFifo ? `1${String(seq).padStart(19, '0')}` : undefined;

export const presentSent = (queue: Queue, { message, sent }: SentMessage) => ({
  MessageId: sent.id,
  MD5OfMessageBody: md5(message.body),
  MD5OfMessageAttributes: md5OfAttributes(message.attributes),
  MD5OfMessageSystemAttributes:
    message.traceHeader &&
    md5OfAttributes({ AWSTraceHeader: { type: 'String', value: message.traceHeader } }),
  SequenceNumber: sequenceNumberOf(queue, sent.seq),
});

/** The attributes that a receiver has asked for. */
export interface WantedAttributes {
  system: string[];
  /** Names, `All`, or patterns such as `.*` and `prefix.*`. */
  custom: string[];
}

const matches = (name: string) => (pattern: string) =>
  [name, 'All', '.*', '*'].includes(pattern) ||
  (pattern.endsWith('.*') && name.startsWith(pattern.slice(0, -2)));

export function presentReceived(
  queue: Queue,
  message: Received,
  { system, custom }: WantedAttributes,
) {
  const { sourceQueueId: id } = message;
  const chosen = Object.entries(message.attributes ?? {}).filter(([name]) =>
    custom.some(matches(name)),
  );
  const attributes = Object.fromEntries(chosen);
  const systemAttributes = {
    SenderId: message.senderId,
    SentTimestamp: message.sentAt.getTime(),
    ApproximateReceiveCount: message.receivedCount,
    ApproximateFirstReceiveTimestamp: message.firstReceivedAt.getTime(),
    SequenceNumber: sequenceNumberOf(queue, message.seq),
    MessageGroupId: message.groupId,
    MessageDeduplicationId: message.deduplicationId,
    AWSTraceHeader: message.traceHeader,
    DeadLetterQueueSourceArn: id && arnOf({ tenantId: queue.tenantId, id }),
  };
  return {
    MessageId: message.id,
    ReceiptHandle: handleOf(queue, message),
    Body: message.body,
    MD5OfBody: md5(message.body),
    Attributes: pickAttributes(
      systemAttributes,
      (name) => system.includes('All') || system.includes(name),
    ),
    ...(chosen.length > 0 && {
      MD5OfMessageAttributes: md5OfAttributes(attributes),
      MessageAttributes: mapValues(attributes, (attribute) => ({
        DataType: attribute.type,
        [isBinary(attribute) ? 'BinaryValue' : 'StringValue']: attribute.value,
      })),
    }),
  };
}
