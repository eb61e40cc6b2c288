export { RestoresService } from './backups/restores.service.js';
export { CreateCacheDto, presentCache, UpdateCacheDto } from './caches/cache.dto.js';
export { privateEndpointOf } from './connections/connection-strings.js';
export type { PrivateConnection } from './connections/connection-strings.js';
export {
  DatastoreLogins,
  LOGIN_CHANGED,
  PERMISSION_TO_CONNECT,
} from './connections/datastore-logins.js';
export { CreateDatabaseDto, presentDatabase, UpdateDatabaseDto } from './databases/database.dto.js';
export { DatastoreCreator } from './datastore-creator.js';
export { DatastoresModule } from './datastores.module.js';
export { DatastoresService } from './datastores.service.js';
export { DatastoresStore } from './datastores.store.js';
export { CloneDatabaseDto } from './databases/database.dto.js';
export { DatastoreUpdates } from './settings/datastore-updates.js';
export { Connections } from './connections/connections.js';
