import { featureModule } from '#platform';
import { MessagesController } from './messages.controller.js';
import { MessagesService } from './messages.service.js';
import { Queue } from './queue.entity.js';
import { QueuesController } from './queues.controller.js';
import { QueuesService } from './queues.service.js';
import { Receivers } from './receivers.js';
import { Redrive } from './redrive.entity.js';
import { RedrivesController } from './redrives.controller.js';
import { RedrivesService } from './redrives.service.js';
import { SQS_PROVIDERS } from './sqs/providers.js';
import { Backlogs } from './store/backlogs.js';
import { Depths } from './store/depths.js';
import { Directory } from './store/directory.js';
import { MessageStore } from './store/message-store.js';
import {
  Message,
  MessageDeduplication,
  MessageGroup,
  MessageTally,
} from './store/message.entity.js';
import { MessageSessions } from './store/sessions.js';

export const QueuesModule = featureModule('Queues', {
  entities: [Queue, Message, MessageGroup, MessageTally, MessageDeduplication, Redrive],
  providers: [MessageSessions, Directory, MessageStore, Depths, Backlogs],
  api: {
    controllers: [QueuesController, MessagesController, RedrivesController],
    providers: [QueuesService, MessagesService, Receivers, RedrivesService, ...SQS_PROVIDERS],
  },
  worker: async () => [
    (await import('./worker/redrive.reconciler.js')).RedriveReconciler,
    (await import('./worker/upkeep.task.js')).UpkeepTask,
  ],
});
