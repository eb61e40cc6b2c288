export { logSubjectOf } from './log-source.entity.js';
export type { LogSubject } from './log-source.entity.js';
export { LogWriter } from './log-writer.js';
export { LogsModule } from './logs.module.js';
