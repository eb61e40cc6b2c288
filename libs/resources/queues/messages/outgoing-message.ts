import { createHash } from 'node:crypto';
import { quote } from '#platform';
import { invalidQueueField } from '../queue-error.js';
import type { Queue } from '../queue.entity.js';
import { attributesFault, characterFault, messageSizeOf } from './message-content.js';
import type { Content } from './message-content.js';

/** A message that has not been stored yet. */
export interface OutgoingMessage extends Content {
  senderId: string;
  delaySeconds?: number;
  groupId?: string;
  deduplicationId?: string;
  traceHeader?: string;
}

/** What a protocol calls the fields of a message, for its errors. */
export type FieldNames = Record<Exclude<keyof OutgoingMessage, 'senderId' | 'traceHeader'>, string>;

const REST_FIELD_NAMES: FieldNames = {
  body: 'body',
  attributes: 'attributes',
  delaySeconds: 'delay_seconds',
  groupId: 'group_id',
  deduplicationId: 'deduplication_id',
};

const ID_PATTERN = /^[!-~]{1,128}$/;

/** Returns the message as `MessageStore.send` takes it. Throws if the queue cannot accept it. */
export function prepareMessage(
  queue: Queue,
  message: OutgoingMessage,
  names = REST_FIELD_NAMES,
): OutgoingMessage {
  const invalid = (field: keyof FieldNames, fault: string) =>
    invalidQueueField('InvalidParameterValue', names[field], fault);

  if (message.body === '')
    throw invalidQueueField('MissingParameter', names.body, 'must not be empty');
  const bodyFault = characterFault(message.body);
  if (bodyFault) throw invalidQueueField('InvalidMessageContents', names.body, bodyFault);
  const fault = attributesFault(message.attributes);
  if (fault) throw invalid('attributes', fault);
  const bytes = messageSizeOf(message);
  if (bytes > queue.maxMessageBytes) {
    const limit = `this queue's limit of ${queue.maxMessageBytes}`;
    throw invalid('body', `is ${bytes} bytes with its attributes, which is over ${limit}`);
  }
  for (const field of ['groupId', 'deduplicationId'] as const) {
    const id = message[field];
    if (id === undefined || ID_PATTERN.test(id)) continue;
    throw invalid(field, `must be 1 to 128 visible ASCII characters, not ${quote(id)}`);
  }

  if (!queue.isFifo) {
    if (message.deduplicationId) throw invalid('deduplicationId', 'is only for a FIFO queue');
    return message;
  }
  if (!message.groupId) {
    throw invalidQueueField('MissingParameter', names.groupId, 'is required in a FIFO queue');
  }
  if (message.delaySeconds) {
    throw invalid('delaySeconds', 'would break the order of a FIFO queue. Set it on the queue');
  }
  if (message.deduplicationId) return message;
  if (!queue.isContentDeduplicated) {
    throw invalid(
      'deduplicationId',
      'is required, since this queue does not deduplicate by content',
    );
  }
  return { ...message, deduplicationId: createHash('sha256').update(message.body).digest('hex') };
}
