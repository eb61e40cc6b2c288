import { currentActor } from '#platform';
import type { Access } from '#platform';
import type { Scope } from './scope.js';

/** How the same routes are declared for a tenant's alerts, and for the installation's. */
export interface RouteFamily {
  path: `/${string}`;
  /** The start of the operations' ids, and of the commands' nouns. */
  id: string;
  noun: string;
  /** Stands before `alerts` in help. */
  whose: string;
  read: Access;
  write: Access;
  scope: () => Scope;
}

export const ROUTE_FAMILIES: RouteFamily[] = [
  {
    path: '/alerts',
    id: 'Alert',
    noun: 'alert',
    whose: "the tenant's",
    read: 'alert:read',
    write: 'alert:update',
    scope: () => currentActor().tenantId,
  },
  {
    path: '/admin/alerts',
    id: 'AdminAlert',
    noun: 'admin-alert',
    whose: "the installation's",
    read: 'operator',
    write: 'operator',
    scope: () => null,
  },
];
