import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { MAX_BATCH_ENTRIES, RANGES } from '../limits.js';
import { MessagesService } from '../messages.service.js';
import type { Queue } from '../queue.entity.js';
import { receiptOf } from '../receipt.js';
import { only } from '../refusal.js';
import { action, maybe, TRAFFIC, whole } from './action.js';
import type { Actions } from './action.js';
import { QueueAddresses } from './addresses.js';
import { Batch, ENTRIES } from './batch.js';
import { draftOf, OUTGOING, presentReceived, presentSent, SQS_NAMES } from './message-shapes.js';

const QueueUrl = z.string().max(2048);
const BATCH = { QueueUrl, Entries: ENTRIES };
const NAMES = maybe(z.array(z.string()).max(100));
const RECEIPT = z.object({ ReceiptHandle: z.string() });
const EXTENSION = RECEIPT.extend({ VisibilityTimeout: whole(RANGES.visibilitySeconds) });

const receipt = (queue: Queue, { ReceiptHandle }: z.output<typeof RECEIPT>) =>
  receiptOf(queue, ReceiptHandle, 'ReceiptHandle');

const extension = (queue: Queue, given: z.output<typeof EXTENSION>) => ({
  ...receipt(queue, given),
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
      return presentSent(queue, only(await this.messages.send(queue, [draftOf(input)], SQS_NAMES)));
    }),

    SendMessageBatch: action(TRAFFIC, BATCH, async (input) => {
      const queue = await this.addresses.byUrl(input.QueueUrl);
      const batch = new Batch(input.Entries);
      const outcomes = await this.messages.send(queue, batch.read(OUTGOING, draftOf), SQS_NAMES);
      return batch.answer(outcomes, (sent) => presentSent(queue, sent));
    }),

    ReceiveMessage: action(
      TRAFFIC,
      {
        QueueUrl,
        MaxNumberOfMessages: maybe(whole({ min: 1, max: MAX_BATCH_ENTRIES })),
        WaitTimeSeconds: maybe(whole(RANGES.waitSeconds)),
        VisibilityTimeout: maybe(whole(RANGES.visibilitySeconds)),
        AttributeNames: NAMES,
        MessageSystemAttributeNames: NAMES,
        MessageAttributeNames: NAMES,
      },
      async (input, request) => {
        const queue = await this.addresses.byUrl(input.QueueUrl);
        const hand = await this.messages.receive(queue, request, {
          most: input.MaxNumberOfMessages ?? 1,
          waitSeconds: input.WaitTimeSeconds,
          visibilitySeconds: input.VisibilityTimeout,
        });
        const wanted = {
          system: [...(input.AttributeNames ?? []), ...(input.MessageSystemAttributeNames ?? [])],
          own: input.MessageAttributeNames ?? [],
        };
        const Messages = hand.map((message) => presentReceived(queue, message, wanted));
        return Messages.length > 0 ? { Messages } : {};
      },
    ),

    // As in SQS, a stale handle succeeds and deletes nothing.
    DeleteMessage: action(TRAFFIC, { QueueUrl, ...RECEIPT.shape }, async (input) => {
      const queue = await this.addresses.byUrl(input.QueueUrl);
      only(await this.messages.delete(queue, [receipt(queue, input)]));
    }),

    DeleteMessageBatch: action(TRAFFIC, BATCH, async (input) => {
      const queue = await this.addresses.byUrl(input.QueueUrl);
      const batch = new Batch(input.Entries);
      const receipts = batch.read(RECEIPT, (entry) => receipt(queue, entry));
      return batch.answer(await this.messages.delete(queue, receipts));
    }),

    ChangeMessageVisibility: action(TRAFFIC, { QueueUrl, ...EXTENSION.shape }, async (input) => {
      const queue = await this.addresses.byUrl(input.QueueUrl);
      only(await this.messages.changeVisibility(queue, [extension(queue, input)]));
    }),

    ChangeMessageVisibilityBatch: action(TRAFFIC, BATCH, async (input) => {
      const queue = await this.addresses.byUrl(input.QueueUrl);
      const batch = new Batch(input.Entries);
      const extensions = batch.read(EXTENSION, (entry) => extension(queue, entry));
      return batch.answer(await this.messages.changeVisibility(queue, extensions));
    }),
  };
}
