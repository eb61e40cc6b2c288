import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { quote } from '#platform';
import { QueueError } from '../queue-error.js';
import type { Queue } from '../queue.entity.js';
import { MAX_QUEUES, QueuesService } from '../queues.service.js';
import type { QueueChange } from '../queues.service.js';
import { QueueDepthsStore } from '../store/queue-depths.store.js';
import { action, changeRule, integerIn, optionalField, READ } from './action.js';
import type { Actions } from './action.js';
import { QueueAddresses, urlOf } from './queue-addresses.js';
import { changeOf, flagOf, presentAttributes } from './queue-attributes.js';

const QueueUrl = z.string().max(2048);
const ATTRIBUTES = z.record(z.string(), z.string());
const TAGS = z.record(z.string().min(1).max(128), z.string().max(256));
const PAGING = {
  MaxResults: optionalField(integerIn({ min: 1, max: MAX_QUEUES })),
  NextToken: optionalField(z.string()),
};

@Injectable()
export class QueueActions {
  constructor(
    private readonly queues: QueuesService,
    private readonly addresses: QueueAddresses,
    private readonly depths: QueueDepthsStore,
  ) {}

  readonly all: Actions = {
    CreateQueue: action(
      changeRule('create'),
      { QueueName: z.string(), Attributes: optionalField(ATTRIBUTES), tags: optionalField(TAGS) },
      async ({ QueueName: name, Attributes = {}, tags }, request) => {
        const { FifoQueue = 'false', ...attributes } = Attributes;
        const isFifo = flagOf('FifoQueue', FifoQueue);
        assertName(name, isFifo);
        const change = { ...(await this.changeOf(attributes, isFifo)), tags };
        return { QueueUrl: urlOf(request, await this.queues.ensure(name, isFifo, change)) };
      },
    ),

    GetQueueUrl: action(
      READ,
      { QueueName: z.string().max(2048), QueueOwnerAWSAccountId: optionalField(z.string()) },
      async ({ QueueName: name, QueueOwnerAWSAccountId: account }, request) => ({
        QueueUrl: urlOf(request, await this.addresses.byName(name, account)),
      }),
    ),

    ListQueues: action(
      READ,
      { QueueNamePrefix: optionalField(z.string()), ...PAGING },
      async ({ QueueNamePrefix: prefix = '', ...paging }, request) => {
        const queues = (await this.queues.all()).filter(({ name }) => name.startsWith(prefix));
        const { urls, NextToken } = pageOf(queues, paging, request);
        return { QueueUrls: urls.length > 0 ? urls : undefined, NextToken };
      },
    ),

    ListDeadLetterSourceQueues: action(READ, { QueueUrl, ...PAGING }, async (input, request) => {
      const { id } = await this.addresses.byUrl(input.QueueUrl);
      const sources = (await this.queues.all()).filter((queue) => queue.deadLetterQueueId === id);
      const { urls, NextToken } = pageOf(sources, input, request);
      return { queueUrls: urls, NextToken };
    }),

    GetQueueAttributes: action(
      READ,
      { QueueUrl, AttributeNames: optionalField(z.array(z.string())) },
      async ({ QueueUrl: url, AttributeNames: names = [] }) => {
        const queue = await this.addresses.byUrl(url);
        return { Attributes: presentAttributes(queue, await this.depths.of(queue), names) };
      },
    ),

    SetQueueAttributes: action(
      changeRule('create'),
      { QueueUrl, Attributes: ATTRIBUTES },
      async ({ QueueUrl: url, Attributes }) => {
        const { id, isFifo } = await this.addresses.byUrl(url);
        const change = await this.changeOf(Attributes, isFifo);
        await this.queues.update(id, () => change);
      },
    ),

    DeleteQueue: action(changeRule('delete'), { QueueUrl }, async ({ QueueUrl: url }) =>
      this.queues.delete((await this.addresses.byUrl(url)).id),
    ),

    PurgeQueue: action(changeRule('write'), { QueueUrl }, async ({ QueueUrl: url }) =>
      this.queues.purge((await this.addresses.byUrl(url)).id),
    ),

    ListQueueTags: action(READ, { QueueUrl }, async ({ QueueUrl: url }) => {
      const { tags } = await this.addresses.byUrl(url);
      return { Tags: Object.keys(tags).length > 0 ? tags : undefined };
    }),

    TagQueue: action(changeRule('create'), { QueueUrl, Tags: TAGS }, ({ QueueUrl: url, Tags }) =>
      this.retag(url, (tags) => [...tags, ...Object.entries(Tags)]),
    ),

    UntagQueue: action(
      changeRule('create'),
      { QueueUrl, TagKeys: z.array(z.string()) },
      ({ QueueUrl: url, TagKeys }) =>
        this.retag(url, (tags) => tags.filter(([key]) => !TagKeys.includes(key))),
    ),
  };

  private async changeOf(
    attributes: Record<string, string>,
    isFifo: boolean,
  ): Promise<QueueChange> {
    const change = changeOf(attributes, isFifo);
    if (!change.deadLetterQueue) return change;
    const { id } = await this.addresses.byArn(change.deadLetterQueue).catch((error: unknown) => {
      if (!(error instanceof QueueError)) throw error;
      throw new QueueError('InvalidAttributeValue', `RedrivePolicy is invalid. ${error.message}`);
    });
    return { ...change, deadLetterQueue: id };
  }

  private async retag(url: string, change: (tags: [string, string][]) => [string, string][]) {
    await this.queues.update((await this.addresses.byUrl(url)).id, ({ tags }) => ({
      tags: Object.fromEntries(change(Object.entries(tags))),
    }));
  }
}

function assertName(name: string, isFifo: boolean): void {
  const pattern = isFifo ? /^[\w-]{1,75}\.fifo$/ : /^[\w-]{1,80}$/;
  if (pattern.test(name)) return;
  const rule = 'up to 80 letters, digits, - and _, and end in .fifo just if FifoQueue is true';
  throw new QueueError('InvalidParameterValue', `QueueName must be ${rule}, not ${quote(name)}.`);
}

function pageOf(
  queues: Queue[],
  { MaxResults: limit = MAX_QUEUES, NextToken: token }: { MaxResults?: number; NextToken?: string },
  request: FastifyRequest,
) {
  const after = token ? /^after (.+)$/s.exec(Buffer.from(token, 'base64url').toString())?.[1] : '';
  if (after === undefined) {
    throw new QueueError('InvalidParameterValue', 'NextToken must be that of an earlier page.');
  }
  const rest = queues.filter(({ name }) => name > after).sort((a, b) => (a.name < b.name ? -1 : 1));
  const last = rest.length > limit ? rest[limit - 1] : undefined;
  return {
    urls: rest.slice(0, limit).map((queue) => urlOf(request, queue)),
    NextToken: last && Buffer.from(`after ${last.name}`).toString('base64url'),
  };
}
