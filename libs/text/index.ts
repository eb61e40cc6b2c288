export * from './encoding.js';
export * from './slips.js';
export * from './spelling.js';
export * from './yaml.js';
