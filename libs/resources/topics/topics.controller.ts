import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { PublishService } from './publish.service.js';
import {
  CreateTopicDto,
  presentDeletion,
  presentTopic,
  PublishDto,
  PublishedDto,
  TopicDto,
} from './topic.dto.js';
import { TopicsService } from './topics.service.js';

@ApiTags('Topics')
@CommandGroup('topic', { about: 'Fan-out of messages' })
@Controller()
export class TopicsController {
  constructor(
    private readonly topics: TopicsService,
    private readonly publisher: PublishService,
  ) {}

  @Route('POST /notify/topics', {
    id: 'Topics_create',
    summary: 'Make a topic',
    access: 'notify:create',
    status: 201,
    returns: TopicDto,
  })
  async create(@Body() { name }: CreateTopicDto) {
    return presentTopic(await this.topics.create(name));
  }

  @Route('GET /notify/topics', {
    id: 'Topics_list',
    summary: 'List topics',
    access: 'notify:read',
    returns: [TopicDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.topics.list(query)).map(presentTopic);
  }

  @Route('GET /notify/topics/:id', {
    id: 'Topics_get',
    summary: 'Read a topic',
    access: 'notify:read',
    returns: TopicDto,
  })
  async get(@Param('id') ref: string) {
    return presentTopic(await this.topics.get(ref));
  }

  @Route('DELETE /notify/topics/:id', {
    id: 'Topics_delete',
    isDestructive: true,
    summary: 'Delete a topic, with its subscriptions and their undelivered messages',
    access: 'notify:delete',
    returns: MessageDto,
  })
  async delete(@Param('id') ref: string) {
    return presentDeletion('topic', await this.topics.delete(ref));
  }

  @Route('POST /notify/topics/:id/publish', {
    id: 'Topics_publish',
    summary: 'Send a message to every subscription whose filter it matches',
    access: 'notify:publish',
    returns: PublishedDto,
  })
  async publish(@Param('id') ref: string, @Body() request: PublishDto): Promise<PublishedDto> {
    const { id, matched, failed } = await this.publisher.publish(ref, request);
    const failures =
      failed > 0 ? `, but ${failed} of ${matched} subscriptions could not take it` : '';
    return { message: `The message is published${failures}.`, message_id: id, matched, failed };
  }
}
