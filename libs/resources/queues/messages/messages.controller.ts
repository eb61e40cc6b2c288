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
import type { Queue } from '../queue.entity.js';
import { readAttributes } from './attributes.dto.js';
import { outcomeOf, unwrapSingle } from './entry-outcome.js';
import type { EntryOutcome } from './entry-outcome.js';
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
import type { OutgoingMessage } from './outgoing-message.js';
import { receiptOf } from './receipt.js';

const TRAFFIC = { access: 'queue:write', isTraffic: true } as const;
const PER_ENTRY = 'The response has a result for each entry, in the same order.';

@ApiTags('Queues')
@CommandGroup('message', { about: "A queue's messages" })
@Controller()
export class MessagesController {
  constructor(private readonly messages: MessagesService) {}

  @Route('POST /queues/:id/messages', {
    id: 'Messages_send',
    ...TRAFFIC,
    summary: 'Send a message',
    description: 'The message is on disk when the response comes.',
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
    const queue = await this.messages.getQueue(ref);
    const { message, sent } = unwrapSingle(
      await this.messages.send(queue, [outgoingMessageOf(request)]),
    );
    return presentMessage(queue, Object.assign(message, sent));
  }

  @Route('GET /queues/:id/messages', {
    id: 'Messages_receive',
    ...TRAFFIC,
    summary: 'Receive messages',
    description:
      'Each message is hidden for the visibility timeout, and is then delivered again unless it has been deleted.',
    returns: [QueueMessageDto],
  })
  async receive(
    @Param('id') ref: string,
    @Query() query: ReceiveQuery,
    @Req() http: FastifyRequest,
  ) {
    const queue = await this.messages.getQueue(ref);
    if (http.method === 'HEAD') return [];
    const received = await this.messages.receive(queue, http, {
      maxMessages: query.max_messages,
      waitSeconds: query.wait_seconds,
      visibilitySeconds: query.visibility_timeout,
    });
    return received.map((message) => presentMessage(queue, message));
  }

  @Route('DELETE /queues/:id/messages/:receipt_handle', {
    id: 'Messages_delete',
    isDestructive: false,
    ...TRAFFIC,
    summary: 'Delete a message that was received',
    description:
      'The request can be repeated. The answer is 409 if the message has been received again since.',
    status: 204,
  })
  async delete(@Param('id') ref: string, @Param('receipt_handle') handle: string) {
    const queue = await this.messages.getQueue(ref);
    const outcomes = await this.messages.delete(queue, [parseReceipt(queue, handle)]);
    unwrapSingle(outcomes.map(staleAsError));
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
    const queue = await this.messages.getQueue(ref);
    unwrapSingle(
      await this.messages.changeVisibility(queue, [{ ...parseReceipt(queue, handle), seconds }]),
    );
  }

  @Route('POST /queues/:id/messages/batch', {
    id: 'Messages_sendBatch',
    ...TRAFFIC,
    summary: 'Send up to ten messages',
    description: PER_ENTRY,
    returns: [EntryResultDto],
  })
  async sendBatch(@Param('id') ref: string, @Body() { messages }: SendBatchDto) {
    const queue = await this.messages.getQueue(ref);
    const outcomes = await this.messages.send(
      queue,
      parseEntries(messages, SendMessageDto, outgoingMessageOf),
    );
    return outcomes.map((outcome) =>
      outcome instanceof ApiError ? resultOf(outcome) : { status: 201, id: outcome.sent.id },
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
    const queue = await this.messages.getQueue(ref);
    const receipts = parseEntries(messages, ReceiptDto, (entry) =>
      parseReceipt(queue, entry.receipt_handle),
    );
    return (await this.messages.delete(queue, receipts)).map(staleAsError).map(resultOf);
  }

  @Route('POST /queues/:id/messages/batch-visibility', {
    id: 'Messages_changeBatch',
    ...TRAFFIC,
    summary: 'Change how long up to ten messages stay hidden',
    description: PER_ENTRY,
    returns: [EntryResultDto],
  })
  async changeBatch(@Param('id') ref: string, @Body() { messages }: VisibilityBatchDto) {
    const queue = await this.messages.getQueue(ref);
    const changes = parseEntries(messages, VisibilityEntryDto, (entry) => ({
      ...parseReceipt(queue, entry.receipt_handle),
      seconds: entry.visibility_timeout,
    }));
    return (await this.messages.changeVisibility(queue, changes)).map(resultOf);
  }
}

const parseReceipt = (queue: Queue, handle: string) => receiptOf(queue, handle, 'receipt_handle');

const outgoingMessageOf = (request: SendMessageDto): OutgoingMessage => ({
  body: request.body,
  attributes: readAttributes(request.attributes),
  senderId: currentActor().userId,
  delaySeconds: request.delay_seconds,
  groupId: request.group_id,
  deduplicationId: request.deduplication_id,
});

const parseEntries = <Dto extends object, Entry>(
  entries: unknown[],
  Dto: DtoClass<Dto>,
  read: (entry: Dto) => Entry,
) =>
  entries.map((entry) =>
    isRecord(entry)
      ? outcomeOf(() => read(validateInput(Dto, entry)))
      : new ApiError('INVALID_INPUT', 'An entry must be an object.'),
  );

const staleAsError = (outcome: EntryOutcome<string>) =>
  outcome === 'stale' ? new ApiError('CONFLICT', `${STALE} The message was not deleted.`) : outcome;

function resultOf(outcome: unknown): EntryResultDto {
  if (!(outcome instanceof ApiError)) return { status: 204 };
  const { type, message, details } = outcome;
  return { status: ERROR_STATUS[type], error: { type, code: type, message, details } };
}
