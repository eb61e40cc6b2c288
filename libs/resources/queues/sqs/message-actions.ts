import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { MAX_BATCH_ENTRIES, RANGES } from '../limits.js';
import { unwrapSingle } from '../messages/entry-outcome.js';
import { MessagesService } from '../messages/messages.service.js';
import { receiptOf } from '../messages/receipt.js';
import type { Queue } from '../queue.entity.js';
import { action, integerIn, optionalField, TRAFFIC } from './action.js';
import type { Actions } from './action.js';
import { BatchRequest, ENTRIES } from './batch-request.js';
import {
  OUTGOING,
  outgoingMessageOf,
  presentReceived,
  presentSent,
  SQS_FIELD_NAMES,
} from './message-shapes.js';
import { QueueAddresses } from './queue-addresses.js';

const QueueUrl = z.string().max(2048);
const BATCH = { QueueUrl, Entries: ENTRIES };
const NAMES = optionalField(z.array(z.string()).max(100));
const RECEIPT = z.object({ ReceiptHandle: z.string() });
const VISIBILITY_CHANGE = RECEIPT.extend({
  VisibilityTimeout: integerIn(RANGES.visibilitySeconds),
});

const parseReceipt = (queue: Queue, { ReceiptHandle }: z.output<typeof RECEIPT>) =>
  receiptOf(queue, ReceiptHandle, 'ReceiptHandle');

const parseVisibilityChange = (queue: Queue, given: z.output<typeof VISIBILITY_CHANGE>) => ({
  ...parseReceipt(queue, given),
  seconds: given.VisibilityTimeout,
});

@Injectable()
export class MessageActions {
  constructor(
    private readonly messages: MessagesService,
    private readonly addresses: QueueAddresses,
  ) {}

  readonly all: Actions = {
    SendMessage: action(TRAFFIC, { QueueUrl, ...OUTGOING.shape }, async (input) => {
      const queue = await this.addresses.byUrl(input.QueueUrl);
      return presentSent(
        queue,
        unwrapSingle(await this.messages.send(queue, [outgoingMessageOf(input)], SQS_FIELD_NAMES)),
      );
    }),

    SendMessageBatch: action(TRAFFIC, BATCH, async (input) => {
      const queue = await this.addresses.byUrl(input.QueueUrl);
      const batch = new BatchRequest(input.Entries);
      const outcomes = await this.messages.send(
        queue,
        batch.read(OUTGOING, outgoingMessageOf),
        SQS_FIELD_NAMES,
      );
      return batch.answer(outcomes, (sent) => presentSent(queue, sent));
    }),

    ReceiveMessage: action(
      TRAFFIC,
      {
        QueueUrl,
        MaxNumberOfMessages: optionalField(integerIn({ min: 1, max: MAX_BATCH_ENTRIES })),
        WaitTimeSeconds: optionalField(integerIn(RANGES.waitSeconds)),
        VisibilityTimeout: optionalField(integerIn(RANGES.visibilitySeconds)),
        AttributeNames: NAMES,
        MessageSystemAttributeNames: NAMES,
        MessageAttributeNames: NAMES,
      },
      async (input, request) => {
        const queue = await this.addresses.byUrl(input.QueueUrl);
        const received = await this.messages.receive(queue, request, {
          maxMessages: input.MaxNumberOfMessages ?? 1,
          waitSeconds: input.WaitTimeSeconds,
          visibilitySeconds: input.VisibilityTimeout,
        });
        const wanted = {
          system: [...(input.AttributeNames ?? []), ...(input.MessageSystemAttributeNames ?? [])],
          custom: input.MessageAttributeNames ?? [],
        };
        const Messages = received.map((message) => presentReceived(queue, message, wanted));
        return Messages.length > 0 ? { Messages } : {};
      },
    ),

    // As in SQS, a stale handle succeeds and deletes nothing.
    DeleteMessage: action(TRAFFIC, { QueueUrl, ...RECEIPT.shape }, async (input) => {
      const queue = await this.addresses.byUrl(input.QueueUrl);
      unwrapSingle(await this.messages.delete(queue, [parseReceipt(queue, input)]));
    }),

    DeleteMessageBatch: action(TRAFFIC, BATCH, async (input) => {
      const queue = await this.addresses.byUrl(input.QueueUrl);
      const batch = new BatchRequest(input.Entries);
      const receipts = batch.read(RECEIPT, (entry) => parseReceipt(queue, entry));
      return batch.answer(await this.messages.delete(queue, receipts));
    }),

    ChangeMessageVisibility: action(
      TRAFFIC,
      { QueueUrl, ...VISIBILITY_CHANGE.shape },
      async (input) => {
        const queue = await this.addresses.byUrl(input.QueueUrl);
        unwrapSingle(
          await this.messages.changeVisibility(queue, [parseVisibilityChange(queue, input)]),
        );
      },
    ),

    ChangeMessageVisibilityBatch: action(TRAFFIC, BATCH, async (input) => {
      const queue = await this.addresses.byUrl(input.QueueUrl);
      const batch = new BatchRequest(input.Entries);
      const changes = batch.read(VISIBILITY_CHANGE, (entry) => parseVisibilityChange(queue, entry));
      return batch.answer(await this.messages.changeVisibility(queue, changes));
    }),
  };
}
