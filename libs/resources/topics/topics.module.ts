import { featureModule } from '#platform';
import { Deliveries } from './deliveries.js';
import { Delivery, TopicMessage } from './delivery.entity.js';
import { Outlets } from './outlets.js';
import { Publisher } from './publisher.js';
import { QueueOutlet } from './queue-outlet.js';
import { Subscription } from './subscription.entity.js';
import { SubscriptionsController } from './subscriptions.controller.js';
import { SubscriptionsService } from './subscriptions.service.js';
import { Topic } from './topic.entity.js';
import { TopicsController } from './topics.controller.js';
import { TopicsService } from './topics.service.js';

export const TopicsModule = featureModule('Topics', {
  entities: [Topic, Subscription, TopicMessage, Delivery],
  providers: [QueueOutlet, Outlets, Deliveries],
  api: {
    controllers: [TopicsController, SubscriptionsController],
    providers: [TopicsService, SubscriptionsService, Publisher],
  },
  worker: async () => [
    (await import('./worker/subscription.reconciler.js')).SubscriptionReconciler,
    (await import('./worker/due-deliveries.task.js')).DueDeliveriesTask,
    (await import('./worker/webhooks.js')).Webhooks,
  ],
});
