import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Subscription } from './subscription.entity.js';
import { Topic } from './topic.entity.js';

@Injectable()
export class SubscriptionsStore {
  constructor(private readonly db: Database) {}

  /** In the order of their endpoints, so that all publishes lock functions and queues in one order. */
  ofTopic({ id: topicId }: Topic): Promise<Subscription[]> {
    return this.db.unscoped(Subscription).find({ where: { topicId }, order: { endpoint: 'ASC' } });
  }
}
