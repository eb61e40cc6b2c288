export * from './copy-server.js';
export * from './database-dumps.js';
export * from './database-servers.js';
export * from './exporter.js';
export * from './database-proxy.js';
export * from './pooler.js';
export { digestOf } from './server-files.js';
export { ISOLATION_TIMEOUT_SECONDS } from './server-plan.js';
export type { ServerPlan } from './server-plan.js';
