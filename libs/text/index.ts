export * from './encoding.js';
export * from './shell.js';
export * from './syntax-mistakes.js';
export * from './spelling.js';
export * from './yaml.js';
export * from './suggest.js';
export * from './coerce.js';
