import { unescape } from 'node:querystring';
import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { assertStorable, currentActor, notFound, quote } from '#platform';
import { QueueError } from '../queue-error.js';
import type { Queue } from '../queue.entity.js';
import { QueueLookupStore } from '../store/queue-lookup.store.js';
import type { QueueWithUsage } from '../store/queue-lookup.store.js';

export const SQS_PATH = '/sqs';

/** Only the last two parts of the path count, since a queue can be reached at many addresses. */
const QUEUE_URL = /^(?:.*\/([^/]+)\/)?([^/]+)\/?$/;
const OWN_ARN = /^arn:cloudyard:queue:local:([\da-f-]{36}):queue\/([\da-f-]{36})$/;
const AWS_ARN = /^arn:aws:sqs:[\w-]*:([\w-]*):([\w.-]{1,80})$/;

export const urlOf = ({ protocol, host }: FastifyRequest, { tenantId, name }: Queue): string =>
  `${protocol}://${host}${SQS_PATH}/${tenantId}/${encodeURIComponent(name)}`;

/**
 * An account of twelve digits is a placeholder that a client made up. Any other is a tenant's id.
 */
const isCallersAccount = (account?: string) =>
  !account || /^\d{12}$/.test(account) || account === currentActor().tenantId;

export const queueNameIn = (url: string): string => unescape(QUEUE_URL.exec(url.trim())?.[2] ?? '');

/** Finds the queue that a name, a URL or an ARN refers to. */
@Injectable()
export class QueueAddresses {
  constructor(private readonly queueLookup: QueueLookupStore) {}

  async byName(name: string, account?: string): Promise<QueueWithUsage> {
    assertStorable(name, 'The name of a queue');
    const queue =
      isCallersAccount(account) &&
      (await this.queueLookup.lookUpByName(currentActor().tenantId, name));
    if (!queue) throw notFound('queue', name);
    return queue;
  }

  byUrl(url: string): Promise<QueueWithUsage> {
    return this.byName(queueNameIn(url), QUEUE_URL.exec(url.trim())?.[1]);
  }

  /** Also accepts an ARN in AWS's form, since configuration files often spell those out. */
  async byArn(arn: string): Promise<QueueWithUsage> {
    const own = OWN_ARN.exec(arn.trim());
    const aws = AWS_ARN.exec(arn.trim());
    const [, account, ref] = own ?? aws ?? [];
    if (!ref) throw new QueueError('InvalidParameterValue', `${quote(arn)} is not a queue's ARN.`);
    const find = own ? 'lookUp' : 'lookUpByName';
    const queue =
      isCallersAccount(account) && (await this.queueLookup[find](currentActor().tenantId, ref));
    if (!queue)
      throw new QueueError('ResourceNotFoundException', `There is no queue ${quote(ref)}.`);
    return queue;
  }
}
