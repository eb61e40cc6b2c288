export { DatastoresModule } from './datastores.module.js';
