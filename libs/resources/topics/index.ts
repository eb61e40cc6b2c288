export { TopicsModule } from './topics.module.js';
export { CreateTopicDto, presentTopic } from './topic.dto.js';
export { TopicsService } from './topics.service.js';
export { OUTBOX_SEND, Outboxes } from './outboxes.store.js';
export type { Completion, Outbox } from './outboxes.store.js';
export { PublishService } from './publish.service.js';
