export { ContextDeploys } from './context-deploys.js';
export { imageNameOf } from './file/requests.js';
export { asAuthor } from './runs/runs.js';
export { urlOf } from './stack.dto.js';
export type { Author } from './stack.entity.js';
export { StacksModule } from './stacks.module.js';
export { stackNameOf, StacksService } from './stacks.service.js';
