import { createHash } from 'node:crypto';
import { quote } from '#platform';
import { attributesFault, characterFault, sizeOf } from './content.js';
import type { Content } from './content.js';
import type { Queue } from './queue.entity.js';
import { refuseField } from './refusal.js';

/** A message that is yet to be sent. */
export interface Draft extends Content {
  senderId: string;
  delaySeconds?: number;
  groupId?: string;
  deduplicationId?: string;
  traceHeader?: string;
}

/** What a protocol calls the parts of a draft, for its refusals. */
export type DraftNames = Record<Exclude<keyof Draft, 'senderId' | 'traceHeader'>, string>;

const REST_NAMES: DraftNames = {
  body: 'body',
  attributes: 'attributes',
  delaySeconds: 'delay_seconds',
  groupId: 'group_id',
  deduplicationId: 'deduplication_id',
};

const LABEL = /^[!-~]{1,128}$/;

/** The draft as `MessageStore.send` takes it. It throws if the queue cannot take it. */
export function fitted(queue: Queue, draft: Draft, names = REST_NAMES): Draft {
  const invalid = (part: keyof DraftNames, fault: string) =>
    refuseField('InvalidParameterValue', names[part], fault);

  if (draft.body === '') throw refuseField('MissingParameter', names.body, 'must not be empty');
  const bodyFault = characterFault(draft.body);
  if (bodyFault) throw refuseField('InvalidMessageContents', names.body, bodyFault);
  const fault = attributesFault(draft.attributes);
  if (fault) throw invalid('attributes', fault);
  const bytes = sizeOf(draft);
  if (bytes > queue.maxMessageBytes) {
    const limit = `this queue's limit of ${queue.maxMessageBytes}`;
    throw invalid('body', `is ${bytes} bytes with its attributes, which is over ${limit}`);
  }
  for (const part of ['groupId', 'deduplicationId'] as const) {
    const label = draft[part];
    if (label === undefined || LABEL.test(label)) continue;
    throw invalid(part, `must be 1 to 128 visible ASCII characters, not ${quote(label)}`);
  }

  if (!queue.isFifo) {
    if (draft.deduplicationId) throw invalid('deduplicationId', 'is only for a FIFO queue');
    return draft;
  }
  if (!draft.groupId) {
    throw refuseField('MissingParameter', names.groupId, 'is required in a FIFO queue');
  }
  if (draft.delaySeconds) {
    throw invalid('delaySeconds', 'would break the order of a FIFO queue. Set it on the queue');
  }
  if (draft.deduplicationId) return draft;
  if (!queue.isContentDeduplicated) {
    throw invalid(
      'deduplicationId',
      'is required, since this queue does not deduplicate by content',
    );
  }
  return { ...draft, deduplicationId: createHash('sha256').update(draft.body).digest('hex') };
}
