export * from './connection-url.js';
export type { ClientTarget, Engine } from './engine.js';
export * from './engines.js';
export { bytesOf } from './parameter-rules.js';
export * from './source-url.js';
