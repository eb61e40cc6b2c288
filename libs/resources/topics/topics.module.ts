import { featureModule } from '#platform';
import { DeliveriesService } from './deliveries.service.js';
import { DeliveriesStore } from './deliveries.store.js';
import { Delivery, TopicMessage } from './delivery.entity.js';
import { EndpointResolver } from './endpoint-resolver.js';
import { EndpointSender } from './endpoint-sender.js';
import { FailedDeliveries } from './failed-deliveries.js';
import { PublishService } from './publish.service.js';
import { QueueSender } from './queue-sender.js';
import { Subscription } from './subscription.entity.js';
import { SubscriptionsController } from './subscriptions.controller.js';
import { SubscriptionsService } from './subscriptions.service.js';
import { SubscriptionsStore } from './subscriptions.store.js';
import { Topic } from './topic.entity.js';
import { TopicsController } from './topics.controller.js';
import { TopicsService } from './topics.service.js';
import { Outboxes } from './outboxes.store.js';

export const TopicsModule = featureModule('Topics', {
  entities: [Topic, Subscription, TopicMessage, Delivery],
  providers: [
    QueueSender,
    EndpointSender,
    DeliveriesStore,
    FailedDeliveries,
    TopicsService,
    SubscriptionsStore,
    PublishService,
    Outboxes,
  ],
  api: {
    controllers: [TopicsController, SubscriptionsController],
    providers: [SubscriptionsService, EndpointResolver, DeliveriesService],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
