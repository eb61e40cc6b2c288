import { z } from 'zod';
import { quote, SECOND_MS } from '#platform';
import { RANGES } from '../limits.js';
import { QueueError } from '../queue-error.js';
import { arnOf } from '../queue.entity.js';
import type { Queue } from '../queue.entity.js';
import type { QueueChange } from '../queues.service.js';
import type { Depth } from '../store/queue-depths.store.js';

const NUMBERS = {
  VisibilityTimeout: 'visibilitySeconds',
  MessageRetentionPeriod: 'retentionSeconds',
  MaximumMessageSize: 'maxMessageBytes',
  DelaySeconds: 'delaySeconds',
  ReceiveMessageWaitTimeSeconds: 'waitSeconds',
} as const;
const SQS_RANGES = { ...RANGES, maxMessageBytes: { ...RANGES.maxMessageBytes, min: 1024 } };

const FIFO_ONLY = ['ContentBasedDeduplication', 'DeduplicationScope', 'FifoThroughputLimit'];

/** The attributes that are not supported. Each pattern matches the values that turn one off. */
const UNSUPPORTED: Record<string, RegExp> = {
  Policy: /^$/,
  KmsMasterKeyId: /^$/,
  KmsDataKeyReusePeriodSeconds: /^\d*$/,
  SqsManagedSseEnabled: /^(false)?$/i,
  RedriveAllowPolicy: /^(\{\s*"redrivePermission"\s*:\s*"allowAll"\s*\})?$/,
};

const NAMES = new Set([
  ...Object.keys(NUMBERS),
  ...FIFO_ONLY,
  ...Object.keys(UNSUPPORTED),
  'All',
  'QueueArn',
  'FifoQueue',
  'RedrivePolicy',
  'CreatedTimestamp',
  'LastModifiedTimestamp',
  'ApproximateNumberOfMessages',
  'ApproximateNumberOfMessagesNotVisible',
  'ApproximateNumberOfMessagesDelayed',
]);

const REDRIVE_POLICY = z.object({
  deadLetterTargetArn: z.string(),
  maxReceiveCount: z.union([z.number(), z.string()]).default(10),
});

const invalid = (name: string, fault: string) =>
  new QueueError('InvalidAttributeValue', `${name} ${fault}.`);

function numberOf(name: string, value: string, { min, max }: { min: number; max: number }): number {
  if (/^\d+$/.test(value) && Number(value) >= min && Number(value) <= max) return Number(value);
  throw invalid(name, `must be a whole number from ${min} to ${max}, not ${quote(value)}`);
}

function choiceOf<T>(name: string, value: string, choices: Record<string, T>): T {
  const choice = Object.entries(choices).find(
    ([word]) => word.toLowerCase() === value.toLowerCase(),
  );
  if (choice) return choice[1];
  throw invalid(name, `must be ${Object.keys(choices).join(' or ')}, not ${quote(value)}`);
}

export const flagOf = (name: string, value: string): boolean =>
  choiceOf(name, value.trim(), { true: true, false: false });

/** In the result, `deadLetterQueue` is still an ARN. */
export function changeOf(attributes: Record<string, string>, isFifo: boolean): QueueChange {
  const changes = Object.entries(attributes).map(([name, value]) => {
    if (!isFifo && FIFO_ONLY.includes(name)) {
      throw new QueueError('InvalidAttributeName', `Only a FIFO queue has ${name}.`);
    }
    return changeOfOne(name, value.trim());
  });
  return Object.assign({}, ...changes) as QueueChange;
}

function changeOfOne(name: string, value: string): QueueChange {
  if (Object.hasOwn(NUMBERS, name)) {
    const setting = NUMBERS[name as keyof typeof NUMBERS];
    return { [setting]: numberOf(name, value, SQS_RANGES[setting]) };
  }
  if (Object.hasOwn(UNSUPPORTED, name)) {
    if (UNSUPPORTED[name]?.test(value)) return {};
    throw invalid(name, 'is not supported: roles govern access, and messages are not encrypted');
  }
  switch (name) {
    case 'ContentBasedDeduplication':
      return { isContentDeduplicated: flagOf(name, value) };
    case 'DeduplicationScope':
      return {
        deduplicationScope: choiceOf(name, value, { queue: 'queue', messageGroup: 'group' }),
      };
    case 'FifoThroughputLimit':
      return choiceOf(name, value, { perQueue: {}, perMessageGroupId: {} });
    case 'RedrivePolicy':
      return value === '' ? { deadLetterQueue: '' } : redriveOf(value);
    default:
      throw new QueueError(
        'InvalidAttributeName',
        `${quote(name)} is no attribute that can be set.`,
      );
  }
}

function redriveOf(text: string): QueueChange {
  let policy;
  try {
    policy = REDRIVE_POLICY.parse(JSON.parse(text));
  } catch {
    throw invalid('RedrivePolicy', 'must be JSON with deadLetterTargetArn and maxReceiveCount');
  }
  const count = String(policy.maxReceiveCount);
  return {
    deadLetterQueue: policy.deadLetterTargetArn,
    maxReceiveCount: numberOf('maxReceiveCount', count, RANGES.maxReceiveCount),
  };
}

export function presentAttributes(queue: Queue, depth: Depth, names: string[]) {
  const unknown = names.find((name) => !NAMES.has(name));
  if (unknown !== undefined) {
    throw new QueueError('InvalidAttributeName', `There is no attribute ${quote(unknown)}.`);
  }
  const { tenantId, deadLetterQueueId: id, maxReceiveCount } = queue;
  const all = {
    ...Object.fromEntries(Object.entries(NUMBERS).map(([name, key]) => [name, queue[key]])),
    QueueArn: arnOf(queue),
    ApproximateNumberOfMessages: depth.visible,
    ApproximateNumberOfMessagesNotVisible: depth.inFlight,
    ApproximateNumberOfMessagesDelayed: depth.delayed,
    CreatedTimestamp: Math.floor(queue.createdAt.getTime() / SECOND_MS),
    LastModifiedTimestamp: Math.floor(queue.updatedAt.getTime() / SECOND_MS),
    SqsManagedSseEnabled: false,
    ...(id && {
      RedrivePolicy: JSON.stringify({
        deadLetterTargetArn: arnOf({ tenantId, id }),
        maxReceiveCount,
      }),
    }),
    ...(queue.isFifo && {
      FifoQueue: true,
      ContentBasedDeduplication: queue.isContentDeduplicated,
      DeduplicationScope: queue.deduplicationScope === 'group' ? 'messageGroup' : 'queue',
    }),
  };
  return pickAttributes(all, (name) => names.includes('All') || names.includes(name));
}

/** The wanted attributes as text, or undefined if there are none, which is how SQS answers. */
export function pickAttributes(
  all: Record<string, string | number | boolean | null | undefined>,
  isWanted: (name: string) => boolean,
): Record<string, string> | undefined {
  const entries = Object.entries(all).flatMap(([name, value]) =>
    value !== null && value !== undefined && isWanted(name) ? [[name, String(value)] as const] : [],
  );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
