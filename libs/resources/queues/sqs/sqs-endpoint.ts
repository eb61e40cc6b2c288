import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import {
  assertStorable,
  ConcurrencyLimiter,
  currentActor,
  Database,
  headerOf,
  isRecord,
  MAX_TRAFFIC_BODY_BYTES,
  noteFailure,
  parseJsonBody,
  quote,
} from '#platform';
import { SignedAccess } from '#resources/identity';
import { QueueError } from '../queue-error.js';
import type { Action } from './action.js';
import { MessageActions } from './message-actions.js';
import { MoveTaskActions } from './move-task-actions.js';
import { QueueActions } from './queue-actions.js';
import { queueNameIn, SQS_PATH } from './queue-addresses.js';
import { sqsErrorOf } from './sqs-errors.js';

const MEDIA_TYPE = 'application/x-amz-json-1.0';

/**
 * Serves the SQS JSON protocol. AWS fixes its form, so it does not use `@Route` or the envelope.
 */
@Injectable()
export class SqsEndpoint implements OnModuleInit {
  private readonly actions: Map<string, Action>;

  constructor(
    private readonly http: HttpAdapterHost,
    private readonly access: SignedAccess,
    private readonly db: Database,
    private readonly limiter: ConcurrencyLimiter,
    queues: QueueActions,
    messages: MessageActions,
    moveTasks: MoveTaskActions,
  ) {
    const all = Object.entries({ ...queues.all, ...messages.all, ...moveTasks.all });
    this.actions = new Map(all.map(([name, action]) => [`AmazonSQS.${name}`, action]));
  }

  onModuleInit(): void {
    const config = { takesBytes: MAX_TRAFFIC_BODY_BYTES, isTraffic: true };
    const options = { config, errorHandler: sendError };
    const fastify = this.http.httpAdapter.getInstance<FastifyInstance>();
    // Some clients post to the queue's URL.
    for (const path of [SQS_PATH, `${SQS_PATH}/:tenant/:queue`]) {
      fastify.post(path, options, async (request, reply) =>
        send(reply, (await this.handle(request)) ?? {}),
      );
    }
  }

  private async handle(request: FastifyRequest) {
    const action = this.actionOf(headerOf(request, 'x-amz-target'));
    const body = (request.body as Buffer | undefined) ?? Buffer.alloc(0);
    const targetOf = () => queueNameOf(action, parseJsonBody(body));
    await this.access.authenticate(request, hash('sha256', body), 'sqs', { ...action, targetOf });

    const input = parseJsonBody(body) ?? {};
    const run = () => action.run(input, request);
    if (action.isTraffic) return run();
    assertStorable(input, '');
    if (!action.isChange) return run();
    return this.limiter.run(currentActor().tenantId, () => this.db.transaction(run));
  }

  private actionOf(target?: string): Action {
    if (!target) {
      const message =
        'X-Amz-Target is missing. Only the JSON protocol is served, so use an SDK from 2024 or later.';
      throw new QueueError('InvalidAction', message);
    }
    const action = this.actions.get(target);
    if (action) return action;
    if (/^AmazonSQS\.(Add|Remove)Permission$/.test(target)) {
      throw new QueueError('UnsupportedOperation', 'Queues have no policies. Roles govern access.');
    }
    throw new QueueError('InvalidAction', `There is no action ${quote(target)}.`);
  }
}

function queueNameOf({ queueField }: Action, input: unknown): string | undefined {
  const given = queueField && isRecord(input) ? input[queueField] : undefined;
  if (typeof given !== 'string') return undefined;
  return queueField === 'QueueUrl' ? queueNameIn(given) : given;
}

const send = (reply: FastifyReply, body: object) =>
  reply
    .headers({ 'content-type': MEDIA_TYPE, 'x-amzn-requestid': reply.request.id })
    .send(Buffer.from(JSON.stringify(body)));

function sendError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const failure = noteFailure(error, request.id);
  const { name, status, code, isSenderFault } = sqsErrorOf(failure);
  reply
    .status(status)
    .header('x-amzn-query-error', `${code};${isSenderFault ? 'Sender' : 'Receiver'}`);
  void send(reply, { __type: `com.amazonaws.sqs#${name}`, message: failure.message });
}
