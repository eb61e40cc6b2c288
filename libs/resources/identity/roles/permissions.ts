const BASIC = ['create', 'read', 'delete'];
const EDITABLE = [...BASIC, 'update'];

const VERBS: Record<string, string[]> = {
  instance: ['launch', 'terminate', 'read', 'update', 'resize'],
  vpc: EDITABLE,
  sg: EDITABLE,
  lb: EDITABLE,
  eip: ['allocate', 'release', 'read', 'associate'],
  volume: EDITABLE,
  snapshot: [...BASIC, 'restore'],
  storage: ['read', 'write', 'delete'],
  db: EDITABLE,
  cache: EDITABLE,
  secret: BASIC,
  queue: [...BASIC, 'write'],
  notify: [...BASIC, 'publish'],
  cron: EDITABLE,
  asg: EDITABLE,
  container: [...BASIC, 'scale'],
  cluster: EDITABLE,
  function: [...EDITABLE, 'invoke'],
  pipeline: [...EDITABLE, 'run'],
  tenant: EDITABLE,
  identity: BASIC,
  audit: ['read'],
};

export const PERMISSIONS = Object.entries(VERBS).flatMap(([kind, verbs]) =>
  verbs.map((verb) => `${kind}:${verb}`),
);

const GOVERNANCE = ['identity:create', 'identity:delete', 'tenant:update', 'tenant:delete'];

export const BUILT_IN_ROLES = [
  { name: 'owner', description: 'Everything. Held by who made the tenant.', permissions: ['*'] },
  { name: 'admin', description: 'Everything.', permissions: ['*'] },
  {
    name: 'developer',
    description: 'Every resource, but no say over members or roles.',
    permissions: PERMISSIONS.filter((permission) => !GOVERNANCE.includes(permission)),
  },
  {
    name: 'viewer',
    description: 'Reads everything but secrets.',
    permissions: PERMISSIONS.filter((it) => it.endsWith(':read') && it !== 'secret:read'),
  },
];

/** A built-in role's permissions come from here and not from its row, so a release can add some. */
export function permissionsOf(role: { name: string; isBuiltIn: boolean; permissions: string[] }) {
  if (!role.isBuiltIn) return role.permissions;
  return BUILT_IN_ROLES.find(({ name }) => name === role.name)?.permissions ?? [];
}

/** What is wrong with a permission, if anything. */
export function permissionFault(permission: string): string | undefined {
  if (permission === '*' || PERMISSIONS.includes(permission)) return undefined;
  const [kind = ''] = permission.split(':');
  return Object.hasOwn(VERBS, kind)
    ? `the verbs of ${kind} are ${String(VERBS[kind]?.join(', '))}`
    : `a permission is * or kind:verb, and the kinds are ${Object.keys(VERBS).join(', ')}`;
}
