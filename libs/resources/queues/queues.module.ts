import { featureModule } from '#platform';
import { LongPoller } from './messages/long-poller.js';
import { MessagesController } from './messages/messages.controller.js';
import { MessagesService } from './messages/messages.service.js';
import { Queue } from './queue.entity.js';
import { QueuesController } from './queues.controller.js';
import { QueuesService } from './queues.service.js';
import { QueuesStore } from './queues.store.js';
import { Redrive } from './redrives/redrive.entity.js';
import { RedrivesController } from './redrives/redrives.controller.js';
import { RedrivesService } from './redrives/redrives.service.js';
import { RedrivesStore } from './redrives/redrives.store.js';
import { MessageActions } from './sqs/message-actions.js';
import { MoveTaskActions } from './sqs/move-task-actions.js';
import { QueueActions } from './sqs/queue-actions.js';
import { QueueAddresses } from './sqs/queue-addresses.js';
import { SqsEndpoint } from './sqs/sqs-endpoint.js';
import { MessageSessions } from './store/message-sessions.store.js';
import {
  Message,
  MessageDeduplication,
  MessageGroup,
  MessageTally,
} from './store/message.entity.js';
import { MessageStore } from './store/message.store.js';
import { QueueDepthsStore } from './store/queue-depths.store.js';
import { QueueLoadStore } from './store/queue-load.store.js';
import { QueueLookupStore } from './store/queue-lookup.store.js';

export const QueuesModule = featureModule('Queues', {
  entities: [Queue, Message, MessageGroup, MessageTally, MessageDeduplication, Redrive],
  providers: [
    MessageSessions,
    QueueLookupStore,
    MessageStore,
    QueueDepthsStore,
    QueueLoadStore,
    RedrivesStore,
    QueuesService,
    QueuesStore,
  ],
  api: {
    controllers: [QueuesController, MessagesController, RedrivesController],
    providers: [
      MessagesService,
      LongPoller,
      RedrivesService,
      SqsEndpoint,
      QueueAddresses,
      QueueActions,
      MessageActions,
      MoveTaskActions,
    ],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
