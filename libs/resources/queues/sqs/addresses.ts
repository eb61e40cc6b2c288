import { unescape } from 'node:querystring';
import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { assertStorable, currentActor, notFound, quote } from '#platform';
import type { Queue } from '../queue.entity.js';
import { Refusal } from '../refusal.js';
import { Directory } from '../store/directory.js';
import type { FoundQueue } from '../store/directory.js';

export const SQS_PATH = '/sqs';

/** Only the last two parts count, since a queue is reached by many addresses. */
const QUEUE_URL = /^(?:.*\/([^/]+)\/)?([^/]+)\/?$/;
const OWN_ARN = /^arn:cloudyard:queue:local:([\da-f-]{36}):queue\/([\da-f-]{36})$/;
const AWS_ARN = /^arn:aws:sqs:[\w-]*:([\w-]*):([\w.-]{1,80})$/;

export const urlOf = ({ protocol, host }: FastifyRequest, { tenantId, name }: Queue): string =>
  `${protocol}://${host}${SQS_PATH}/${tenantId}/${encodeURIComponent(name)}`;

/** An account of twelve digits is a placeholder that a client made up. Any other is a tenant. */
const isOwn = (account = '') => /^(\d{12})?$/.test(account) || account === currentActor().tenantId;

/** Finds the queue that a client means. */
@Injectable()
export class QueueAddresses {
  constructor(private readonly directory: Directory) {}

  async named(name: string, account?: string): Promise<FoundQueue> {
    assertStorable(name, 'The name of a queue');
    const queue = isOwn(account) && (await this.directory.named(currentActor().tenantId, name));
    if (!queue) throw notFound('queue', name);
    return queue;
  }

  byUrl(url: string): Promise<FoundQueue> {
    const [, account, name = ''] = QUEUE_URL.exec(url.trim()) ?? [];
    return this.named(unescape(name), account);
  }

  /** It also takes an ARN in the form that AWS has, since configuration files spell those out. */
  async byArn(arn: string): Promise<FoundQueue> {
    const own = OWN_ARN.exec(arn.trim());
    const aws = AWS_ARN.exec(arn.trim());
    const [, account, ref] = own ?? aws ?? [];
    if (!ref) throw new Refusal('InvalidParameterValue', `${quote(arn)} is not a queue's ARN.`);
    const find = own ? 'lookUp' : 'named';
    const queue = isOwn(account) && (await this.directory[find](currentActor().tenantId, ref));
    if (!queue) throw new Refusal('ResourceNotFoundException', `There is no queue ${quote(ref)}.`);
    return queue;
  }
}
