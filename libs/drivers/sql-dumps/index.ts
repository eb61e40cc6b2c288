export type { ImportTarget } from './dump-editor.js';
export { DumpFault } from './dump-fault.js';
export * from './dump-reader.js';
export * from './sql-clients.js';
