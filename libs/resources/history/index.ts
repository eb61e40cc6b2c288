export { HistoryModule } from './history.module.js';
export { History } from './history.js';
export { ACTOR_NAMES } from './actor-names.js';
export type { ActorName } from './actor-names.js';
