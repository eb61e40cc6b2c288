import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import {
  ApiError,
  CommandGroup,
  currentActor,
  ERROR_STATUS,
  isRecord,
  Route,
  validateInput,
} from '#platform';
import type { DtoClass } from '#platform';
import { readAttributes } from './attributes.dto.js';
import type { Draft } from './draft.js';
import {
  DeleteBatchDto,
  EntryResultDto,
  presentMessage,
  QueueMessageDto,
  ReceiptDto,
  ReceiveQuery,
  SendBatchDto,
  SendMessageDto,
  VisibilityBatchDto,
  VisibilityDto,
  VisibilityEntryDto,
} from './message.dto.js';
import { MessagesService, STALE } from './messages.service.js';
import type { Queue } from './queue.entity.js';
import { receiptOf } from './receipt.js';
import { attempt, only } from './refusal.js';
import type { Each } from './refusal.js';

const TRAFFIC = { access: 'queue:write', isTraffic: true } as const;
const PER_ENTRY = 'The answer has a result for each entry, in their order.';

@ApiTags('Queues')
@CommandGroup('message', { about: "A queue's messages" })
@Controller()
export class MessagesController {
  constructor(private readonly messages: MessagesService) {}

  @Route('POST /queues/:id/messages', {
    id: 'Messages_send',
    ...TRAFFIC,
    summary: 'Send a message',
    description: 'It is on disk when the answer comes.',
    status: 201,
    returns: QueueMessageDto,
    examples: {
      of: SendMessageDto,
      bodies: {
        Plain: { body: '{"order": 17}', attributes: { region: 'eu' } },
        FIFO: { body: '{"order": 17}', group_id: 'customer-7', deduplication_id: 'order-17' },
      },
    },
  })
  async send(@Param('id') ref: string, @Body() request: SendMessageDto) {
    const queue = await this.messages.queue(ref);
    const { draft, sent } = only(await this.messages.send(queue, [draftOf(request)]));
    return presentMessage(queue, Object.assign(draft, sent));
  }

  @Route('GET /queues/:id/messages', {
    id: 'Messages_receive',
    ...TRAFFIC,
    summary: 'Receive messages',
    description: 'Each is hidden for the visibility timeout, and then comes again unless deleted.',
    returns: [QueueMessageDto],
  })
  async receive(
    @Param('id') ref: string,
    @Query() query: ReceiveQuery,
    @Req() http: FastifyRequest,
  ) {
    const queue = await this.messages.queue(ref);
    if (http.method === 'HEAD') return [];
    const hand = await this.messages.receive(queue, http, {
      most: query.max_messages,
      waitSeconds: query.wait_seconds,
      visibilitySeconds: query.visibility_timeout,
    });
    return hand.map((message) => presentMessage(queue, message));
  }

  @Route('DELETE /queues/:id/messages/:receipt_handle', {
    id: 'Messages_delete',
    isDestructive: false,
    ...TRAFFIC,
    summary: 'Delete a message that was received',
    description: 'It can be repeated. It is a 409 if the message has been received again since.',
    status: 204,
  })
  async delete(@Param('id') ref: string, @Param('receipt_handle') handle: string) {
    const queue = await this.messages.queue(ref);
    const outcomes = await this.messages.delete(queue, [receipt(queue, handle)]);
    only(outcomes.map(refusingStale));
  }

  @Route('PATCH /queues/:id/messages/:receipt_handle', {
    id: 'Messages_changeVisibility',
    ...TRAFFIC,
    summary: 'Change how long a received message stays hidden',
    status: 204,
  })
  async changeVisibility(
    @Param('id') ref: string,
    @Param('receipt_handle') handle: string,
    @Body() { visibility_timeout: seconds }: VisibilityDto,
  ) {
    const queue = await this.messages.queue(ref);
    only(await this.messages.changeVisibility(queue, [{ ...receipt(queue, handle), seconds }]));
  }

  @Route('POST /queues/:id/messages/batch', {
    id: 'Messages_sendBatch',
    ...TRAFFIC,
    summary: 'Send up to ten messages',
    description: PER_ENTRY,
    returns: [EntryResultDto],
  })
  async sendBatch(@Param('id') ref: string, @Body() { messages }: SendBatchDto) {
    const queue = await this.messages.queue(ref);
    const outcomes = await this.messages.send(queue, each(messages, SendMessageDto, draftOf));
    return outcomes.map((it) =>
      it instanceof ApiError ? resultOf(it) : { status: 201, id: it.sent.id },
    );
  }

  @Route('POST /queues/:id/messages/batch-delete', {
    id: 'Messages_deleteBatch',
    ...TRAFFIC,
    summary: 'Delete up to ten messages',
    description: PER_ENTRY,
    returns: [EntryResultDto],
  })
  async deleteBatch(@Param('id') ref: string, @Body() { messages }: DeleteBatchDto) {
    const queue = await this.messages.queue(ref);
    const receipts = each(messages, ReceiptDto, (entry) => receipt(queue, entry.receipt_handle));
    return (await this.messages.delete(queue, receipts)).map(refusingStale).map(resultOf);
  }

  @Route('POST /queues/:id/messages/batch-visibility', {
    id: 'Messages_changeBatch',
    ...TRAFFIC,
    summary: 'Change how long up to ten messages stay hidden',
    description: PER_ENTRY,
    returns: [EntryResultDto],
  })
  async changeBatch(@Param('id') ref: string, @Body() { messages }: VisibilityBatchDto) {
    const queue = await this.messages.queue(ref);
    const extensions = each(messages, VisibilityEntryDto, (entry) => ({
      ...receipt(queue, entry.receipt_handle),
      seconds: entry.visibility_timeout,
    }));
    return (await this.messages.changeVisibility(queue, extensions)).map(resultOf);
  }
}

const receipt = (queue: Queue, handle: string) => receiptOf(queue, handle, 'receipt_handle');

const draftOf = (request: SendMessageDto): Draft => ({
  body: request.body,
  attributes: readAttributes(request.attributes),
  senderId: currentActor().userId,
  delaySeconds: request.delay_seconds,
  groupId: request.group_id,
  deduplicationId: request.deduplication_id,
});

const each = <Dto extends object, Entry>(
  entries: unknown[],
  Dto: DtoClass<Dto>,
  read: (entry: Dto) => Entry,
) =>
  entries.map((entry) =>
    isRecord(entry)
      ? attempt(() => read(validateInput(Dto, entry)))
      : new ApiError('INVALID_INPUT', 'An entry must be an object.'),
  );

const refusingStale = (outcome: Each<string>) =>
  outcome === 'stale' ? new ApiError('CONFLICT', `${STALE} The message was not deleted.`) : outcome;

function resultOf(outcome: unknown): EntryResultDto {
  if (!(outcome instanceof ApiError)) return { status: 204 };
  const { type, message, details } = outcome;
  return { status: ERROR_STATUS[type], error: { type, code: type, message, details } };
}
