import { invalidField, permits, quote, routePermissions } from '#platform';

const ADMIN_PERMISSIONS = ['identity:create', 'identity:delete', 'tenant:update', 'tenant:delete'];

/** This is a function because routes are still being declared while this module loads. */
export const allPermissions = (): string[] =>
  [...new Set([...routePermissions, ...ADMIN_PERMISSIONS])].sort();

export const BUILT_IN_ROLES = [
  {
    name: 'owner',
    description: 'Everything. Held by who made the tenant, or was handed it.',
    permissions: () => ['*'],
  },
  { name: 'admin', description: 'Everything.', permissions: () => ['*'] },
  {
    name: 'developer',
    description: 'Every resource, but no say over members or roles.',
    permissions: () =>
      allPermissions().filter((permission) => !ADMIN_PERMISSIONS.includes(permission)),
  },
  {
    name: 'viewer',
    description: 'Reads everything but secrets.',
    permissions: () =>
      allPermissions().filter(
        (permission) => permission.endsWith(':read') && permission !== 'secret:read',
      ),
  },
];

/** A built-in role's permissions come from here and not from its row, so a release can add some. */
export function permissionsOf(role: { name: string; isBuiltIn: boolean; permissions: string[] }) {
  if (!role.isBuiltIn) return role.permissions;
  return BUILT_IN_ROLES.find(({ name }) => name === role.name)?.permissions() ?? [];
}

/** What is wrong with a permission, if anything. */
export function permissionFault(permission: string): string | undefined {
  const all = allPermissions();
  if (permission === '*' || all.includes(permission)) return undefined;
  const [kind] = permission.split(':');
  const parts = all.map((known) => known.split(':'));
  const verbs = parts.filter(([ownKind]) => ownKind === kind).map(([, verb]) => verb);
  if (verbs.length > 0) return `the verbs of ${kind} are ${verbs.join(', ')}`;
  const kinds = new Set(parts.map(([ownKind]) => ownKind));
  return `a permission is * or kind:verb, and the kinds are ${[...kinds].join(', ')}`;
}

export function parsePermissions(given: string[], field: string): string[] {
  const permissions = new Set(given.map((permission) => permission.trim().toLowerCase()));
  for (const permission of permissions) {
    const fault = permissionFault(permission);
    if (fault) throw invalidField(field, `cannot be ${quote(permission)}: ${fault}`);
  }
  return [...permissions];
}

/** What a role allows through a key that may have a list of permissions of its own. */
export function limitedTo(ofKey: string[] | null, ofRole: string[]): string[] {
  if (!ofKey || ofKey.includes('*')) return ofRole;
  return ofKey.filter((permission) => permits(ofRole, permission));
}
