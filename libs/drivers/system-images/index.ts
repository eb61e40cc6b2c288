export * from './build.js';
export { buildableImageNames } from './conda.js';
export * from './recipe.js';
export { DEBIAN_KEYRING, fetchRootFilesystem, filesystemPathOf } from './root-filesystem.js';
export * from './system-image-builder.js';
