import { Injectable } from '@nestjs/common';
import { CronJobsService, presentJob } from '#resources/cron';
import { changeOf, fifoOf, presentQueue, QueueDepthsStore, QueuesService } from '#resources/queues';
import type { CreateQueueDto } from '#resources/queues';
import { presentTopic, TopicsService } from '#resources/topics';
import type { CreateTopicDto } from '#resources/topics';
import type { Clients } from './client.js';

/** Queues, topics and cron jobs. */
@Injectable()
export class MessagingClients {
  constructor(
    private readonly queues: QueuesService,
    private readonly depths: QueueDepthsStore,
    private readonly topics: TopicsService,
    private readonly cronJobs: CronJobsService,
  ) {}

  readonly of = {
    Queue: {
      get: async (ref) => {
        const queue = await this.queues.get(ref);
        return presentQueue(queue, await this.depths.of(queue));
      },
      create: (request: CreateQueueDto) =>
        this.queues.create(request.name, fifoOf(request), changeOf(request)),
      update: (ref, request) => this.queues.update(ref, () => changeOf(request)),
      delete: (ref) => this.queues.delete(ref),
    },
    Topic: {
      get: async (ref) => presentTopic(await this.topics.get(ref)),
      create: ({ name }: CreateTopicDto) => this.topics.create(name),
      delete: (ref) => this.topics.delete(ref),
    },
    CronJob: {
      get: async (ref) => presentJob(await this.cronJobs.get(ref)),
      create: (request) => this.cronJobs.create(request),
      update: (ref, request) => this.cronJobs.update(ref, request, undefined),
      delete: (ref) => this.cronJobs.delete(ref),
    },
  } satisfies Clients;
}
