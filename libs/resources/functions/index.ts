export { FunctionsModule } from './functions.module.js';
export { CloudFunction } from './function.entity.js';
