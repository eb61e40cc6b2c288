export { HistoryModule } from './history.module.js';
export { History } from './history.js';
