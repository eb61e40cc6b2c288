// What each user of a tenant's database may do.
import type { Access } from '../server-admin.js';

/** A database exists only while it holds a collection, so this role is what shows that an account does. */
export const TENANT_ROLE = 'tenant';

/** `dbAdmin` would also allow `profile` and `compact`, which act on the whole server. */
const TENANT_RIGHTS = {
  open: {
    roles: ['readWrite'],
    actions: ['bypassDocumentValidation', 'collMod', 'dropDatabase', 'indexStats'],
  },
  full: { roles: ['read'], actions: ['dropCollection', 'dropDatabase', 'dropIndex', 'remove'] },
};

export function tenantRightsOf(database: string, access: Access) {
  const { roles, actions } = TENANT_RIGHTS[access === 'open' ? 'open' : 'full'];
  return { roles, privileges: [{ resource: { db: database, collection: '' }, actions }] };
}

/** MongoDB's tools copy a time series as its buckets. Only a role in `admin` can have a right on those. */
export const agentRightsOf = (database: string) => ({
  roles: [{ role: 'readWrite', db: database }],
  privileges: [{ collection: '' }, { system_buckets: '' }].map((collections) => ({
    resource: { db: database, ...collections },
    actions: [
      'bypassDocumentValidation',
      'collMod',
      'collStats',
      'createCollection',
      'createIndex',
      'find',
      'insert',
      'listIndexes',
    ],
  })),
});

/** For the user that makes one change. It also makes the agent's role, in `admin`. */
export const CHANGE_ROLES = ['dbOwner', { role: 'userAdminAnyDatabase', db: 'admin' }];
