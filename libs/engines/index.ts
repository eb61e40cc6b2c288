export * from './connection-url.js';
export type { ClientTarget, Engine } from './engine.js';
export * from './engines.js';
