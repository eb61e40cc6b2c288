// What a service account may do. All of it is pure.
import type { Actor, Hook } from '#platform';

export interface Named {
  id: string;
  name: string;
}

export interface Grant {
  permission: string;
  /** Without this, the permission holds for all of the tenant's resources. */
  resource?: Pick<Named, 'name'> & Partial<Named>;
}

/**
 * The permissions that can be granted on one resource, by kind. `routes` are those whose first
 * parameter names such a resource, and which act on no other.
 */
const LIMITABLE = {
  queue: { verbs: ['read', 'write'], routes: /^\/queues\/:id(?!\/redrives)/ },
  storage: {
    verbs: ['read', 'write', 'delete'],
    routes: /^\/storage\/(?!buckets\/)[a-z/]*:bucket/,
  },
  notify: { verbs: ['read', 'publish'], routes: /^\/notify\/topics\/:id/ },
  secret: { verbs: ['read'], routes: /^\/secrets\/:id/ },
  function: { verbs: ['read', 'invoke'], routes: /^\/functions\/:id/ },
  db: { verbs: ['read', 'update'], routes: /^\/databases\/:id/ },
  cache: { verbs: ['read', 'update'], routes: /^\/caches\/:id/ },
  asg: { verbs: ['read', 'update'], routes: /^\/autoscaling\/groups\/:id/ },
};
export type LimitableKind = keyof typeof LIMITABLE;

export const LIMITABLE_PERMISSIONS = Object.entries(LIMITABLE).flatMap(([kind, { verbs }]) =>
  verbs.map((verb) => `${kind}:${verb}`),
);

export const limitableKindOf = (permission: string): LimitableKind | undefined =>
  LIMITABLE_PERMISSIONS.includes(permission)
    ? (permission.split(':')[0] as LimitableKind)
    : undefined;

/** Finds the caller's resource that a grant names, or rejects with a 404. */
export const grantableOf = (kind: LimitableKind): Hook<[ref: string], Named> => ({
  name: `grantable ${kind}`,
});

/** Only people make tenants, and decide who belongs to them. */
export const isForPeople = (permission: string): boolean =>
  /^(\*$|identity:|tenant:(?!read$))/.test(permission);

export const rightsOf = (grants: Grant[]): Pick<Actor, 'permissions' | 'limitedGrants'> => ({
  permissions: grants.flatMap(({ permission, resource }) => (resource ? [] : [permission])),
  limitedGrants: grants.flatMap(({ permission, resource }) =>
    resource ? [{ permission, ...resource }] : [],
  ),
});

/** The id or the name of the one resource that a request acts on, if a grant can cover it. */
export function targetOfRoute(permission: string, route: string, params: object) {
  const kind = limitableKindOf(permission);
  if (!kind || !LIMITABLE[kind].routes.test(route)) return undefined;
  return (Object.values(params) as string[])[0];
}
