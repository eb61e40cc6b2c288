export { TopicsModule } from './topics.module.js';
export { CreateTopicDto, presentTopic } from './topic.dto.js';
export { TopicsService } from './topics.service.js';
