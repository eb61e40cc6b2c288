export * from './build.js';
export * from './recipe.js';
export { DEBIAN_KEYRING, fetchRootFilesystem, filesystemPathOf } from './root-filesystem.js';
export * from './system-image-builder.js';
