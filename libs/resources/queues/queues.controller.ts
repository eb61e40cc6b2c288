import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Page, PageQuery, Route } from '#platform';
import {
  changeOf,
  CreateQueueDto,
  fifoOf,
  presentQueue,
  QueueDto,
  UpdateQueueDto,
} from './queue.dto.js';
import type { Queue } from './queue.entity.js';
import { QueuesService } from './queues.service.js';
import { QueueDepthsStore } from './store/queue-depths.store.js';
import type { Depth } from './store/queue-depths.store.js';

@ApiTags('Queues')
@CommandGroup('queue', { about: 'Message queues' })
@Controller()
export class QueuesController {
  constructor(
    private readonly queues: QueuesService,
    private readonly depths: QueueDepthsStore,
  ) {}

  @Route('POST /queues', {
    id: 'Queues_create',
    summary: 'Make a queue',
    access: 'queue:create',
    status: 201,
    returns: QueueDto,
    examples: {
      of: CreateQueueDto,
      bodies: {
        Standard: { name: 'jobs' },
        FIFO: { name: 'orders.fifo', content_based_deduplication: true },
        'With dead letters': { name: 'mail', dead_letter_queue_id: 'jobs', max_receive_count: 5 },
      },
    },
  })
  async create(@Body() request: CreateQueueDto) {
    return this.present(await this.queues.create(request.name, fifoOf(request), changeOf(request)));
  }

  @Route('GET /queues', {
    id: 'Queues_list',
    summary: 'List queues',
    access: 'queue:read',
    returns: [QueueDto],
  })
  async list(@Query() query: PageQuery) {
    const { items, nextCursor } = await this.queues.list(query);
    const depths = await this.depths.ofEach(items);
    const queues = items.map((queue, at) => presentQueue(queue, depths[at] as Depth));
    return new Page(queues, nextCursor);
  }

  @Route('GET /queues/:id', {
    id: 'Queues_get',
    summary: 'Get a queue and its depth',
    access: 'queue:read',
    returns: QueueDto,
  })
  async get(@Param('id') ref: string) {
    return this.present(await this.queues.get(ref));
  }

  @Route('PATCH /queues/:id', {
    id: 'Queues_update',
    summary: "Change a queue's settings",
    description: 'A shorter retention also applies to the messages that it holds.',
    access: 'queue:create',
    returns: QueueDto,
    examples: { of: UpdateQueueDto, bodies: { 'Slower consumers': { visibility_timeout: 120 } } },
  })
  async update(@Param('id') ref: string, @Body() request: UpdateQueueDto) {
    return this.present(await this.queues.update(ref, () => changeOf(request)));
  }

  @Route('DELETE /queues/:id', {
    id: 'Queues_delete',
    isDestructive: true,
    summary: 'Delete a queue and its messages',
    access: 'queue:delete',
    status: 204,
  })
  delete(@Param('id') ref: string) {
    return this.queues.delete(ref);
  }

  @Route('POST /queues/:id/purge', {
    id: 'Queues_purge',
    isDestructive: true,
    summary: "Delete all of a queue's messages",
    description: 'It takes effect at once, whatever their number.',
    access: 'queue:write',
    status: 204,
  })
  purge(@Param('id') ref: string) {
    return this.queues.purge(ref);
  }

  private async present(queue: Queue): Promise<QueueDto> {
    return presentQueue(queue, await this.depths.of(queue));
  }
}
