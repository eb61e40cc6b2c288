// Which variables and grants follow from a template's bindings. All of it is pure.
import { ENGINES } from '#engines';
import { invalidField, quote, VPC_API_ADDRESS } from '#platform';
import { PERMISSION_TO_CONNECT } from '#resources/datastores';
import type { PrivateConnection } from '#resources/datastores';
import type { Grant } from '#resources/identity';
import { BINDING_KINDS } from './binding.dto.js';
import type { BindingDto, BindingKind } from './binding.dto.js';

const API_URL = `http://${VPC_API_ADDRESS}`;
const CONNECTION_PARTS = ['url', 'host', 'port', 'user', 'password', 'name', 'ca'];

type Variables = Record<string, string>;

interface Rules {
  /** What a variable can stand for. */
  parts: string[];
  /** The part that each variable stands for, unless the binding names its own. */
  variables: Variables;
  permissions?: Record<'read' | 'write', string[]>;
}

const RULES: Record<BindingKind, Rules> = {
  database: { parts: CONNECTION_PARTS, variables: { DATABASE_URL: 'url' } },
  cache: { parts: CONNECTION_PARTS, variables: { REDIS_URL: 'url' } },
  queue: {
    parts: ['url', 'name'],
    variables: { QUEUE_URL: 'url', QUEUE_NAME: 'name' },
    permissions: { read: ['queue:read'], write: ['queue:read', 'queue:write'] },
  },
  bucket: {
    parts: ['url', 'name'],
    variables: { S3_BUCKET: 'name' },
    permissions: {
      read: ['storage:read'],
      write: ['storage:read', 'storage:write', 'storage:delete'],
    },
  },
};

/** The keys of a group's service account. */
export interface GroupKeys {
  ids: string[];
  apiKey: string;
  accessKeyId: string;
  secretAccessKey: string;
}

export const keyVariablesOf = (keys: Omit<GroupKeys, 'ids'>): Variables => ({
  CLOUDYARD_KEY: keys.apiKey,
  AWS_ACCESS_KEY_ID: keys.accessKeyId,
  AWS_SECRET_ACCESS_KEY: keys.secretAccessKey,
});

/** Where AWS's SDKs find the api. A variable that the template sets itself stays. */
export const SDK_VARIABLES: Variables = {
  AWS_REGION: 'us-east-1',
  AWS_ENDPOINT_URL_S3: `${API_URL}/s3`,
  AWS_ENDPOINT_URL_SQS: `${API_URL}/sqs`,
};

export function targetOf(binding: BindingDto): { kind: BindingKind; ref: string } {
  const [target, other] = BINDING_KINDS.flatMap((kind) => {
    const ref = binding[kind];
    return ref === undefined ? [] : [{ kind, ref }];
  });
  if (target && !other) return target;
  throw invalidField('uses', `must name one of ${BINDING_KINDS.join(', ')} in each item`);
}

export const grantsOf = (bindings: BindingDto[] = []): Grant[] =>
  bindings.flatMap((binding) => {
    const { kind, ref: name } = targetOf(binding);
    const permissions = RULES[kind].permissions?.[binding.access ?? 'write'] ?? [];
    return permissions.map((permission) => ({ permission, resource: { name } }));
  });

/** Nobody binds more than they hold. */
export const permissionsToBind = (bindings: BindingDto[] = []): string[] => [
  ...bindings.flatMap(({ database }) => (database ? [PERMISSION_TO_CONNECT.database] : [])),
  ...bindings.flatMap(({ cache }) => (cache ? [PERMISSION_TO_CONNECT.cache] : [])),
  ...grantsOf(bindings).map(({ permission }) => permission),
];

const wantedVariablesOf = (binding: BindingDto) =>
  binding.variables ?? RULES[targetOf(binding).kind].variables;

/** @param taken the names of the template's own variables. */
export function assertBindingsValid(bindings: BindingDto[], taken: string[]): void {
  const names = new Set(taken);
  const claim = (name: string, advice: string) => {
    if (names.has(name))
      throw invalidField('uses', `sets ${name}, which is set already. ${advice}`);
    names.add(name);
  };
  if (grantsOf(bindings).length > 0) {
    const blank = { apiKey: '', accessKeyId: '', secretAccessKey: '' };
    for (const name of Object.keys(keyVariablesOf(blank))) claim(name, 'Remove your own');
  }
  for (const binding of bindings) {
    const { kind } = targetOf(binding);
    const { parts, permissions } = RULES[kind];
    if (binding.access && !permissions)
      throw invalidField('uses', `cannot limit access to a ${kind}`);
    for (const [name, part] of Object.entries(wantedVariablesOf(binding))) {
      if (!/^[A-Za-z_]\w*$/.test(name)) {
        throw invalidField('uses', `has ${quote(name)}, which cannot be the name of a variable`);
      }
      if (!parts.includes(part)) {
        throw invalidField(
          'uses',
          `gives ${name} a ${kind}'s ${quote(part)}. It has: ${parts.join(', ')}`,
        );
      }
      claim(name, 'Give the binding other names in its variables');
    }
  }
}

const valuesOf = (variables: Variables, parts: Partial<Variables>): Variables =>
  Object.fromEntries(Object.entries(variables).map(([name, part]) => [name, parts[part] ?? '']));

/** `extra` are for convenience, and give way to the template's own variables. */
export function connectionVariablesOf(binding: BindingDto, connection: PrivateConnection) {
  const { engine, url, host, port, username: user, password, name, authority: ca } = connection;
  const parts = { url, host, port: String(port), user, password, name, ca };
  const usual = ENGINES[engine].bindingVariables(name);
  return {
    wanted: valuesOf(wantedVariablesOf(binding), parts),
    extra: binding.variables
      ? {}
      : { ...valuesOf(usual, parts), ...(connection.requiresTls && ENGINES[engine].tlsVariables) },
  };
}

/** For a binding to a queue or a bucket. */
export function addressVariablesOf(binding: BindingDto, tenantId: string): Variables {
  const { kind, ref: name } = targetOf(binding);
  const path = kind === 'queue' ? `sqs/${tenantId}` : 's3';
  const url = `${API_URL}/${path}/${encodeURIComponent(name)}`;
  return valuesOf(wantedVariablesOf(binding), { url, name });
}
