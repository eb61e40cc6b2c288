import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ENGINES, enginesThat } from '#engines';
import { ApiError, invalidField, notFound, quote } from '#platform';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import type { ConnectionDto } from '../connections/connection.dto.js';
import { Connections } from '../connections/connections.js';
import { newPassword } from '../connections/credentials.js';
import { datastoreError, notRunning } from '../datastore-errors.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import { DatastoresStore } from '../datastores.store.js';
import type { Addition, ReplicaSet, RoleAddition } from '../replica-set.entity.js';
import type { AddRoleDto, ConnectionQuery } from './addition.dto.js';
import { Additions } from './additions.js';

const MAX_ADDED = 20;
/** The names of the engines' own databases and users, and of Cloudyard's. */
const RESERVED =
  /^(cloudyard|cloud_user|pg_)|^(postgres|pgbouncer|template[01]|mysql|sys|\w+_schema|root|public|none|all|replication|(current|session)_(user|role))$/;

const find = <Item extends Addition>(items: Item[] | null, name: string) =>
  items?.find((it) => it.name === name.trim().toLowerCase());

function get<Item extends Addition>(items: Item[] | null, noun: string, name: string): Item {
  const item = find(items, name);
  if (item) return item;
  throw notFound(noun, name);
}

function assertReady({ name, status }: Addition, noun: string): void {
  if (status !== 'READY')
    throw new ApiError('CONFLICT', `The ${noun} ${quote(name)} is ${status}.`);
}

function assertMayAdd(items: Addition[], noun: string, name: string, taken: string[] = []): void {
  if (RESERVED.test(name))
    throw invalidField('name', `cannot be ${quote(name)}, which is reserved`);
  if (find(items, name) || taken.includes(name))
    throw new ApiError('CONFLICT', `It has a ${noun} named ${quote(name)} already.`);
  if (items.length < MAX_ADDED) return;
  const message = `A server has at most ${MAX_ADDED} added ${noun}s.`;
  throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_ADDED });
}

const withDeleted = <Item extends Addition>(items: Item[], deleted: Item): Item[] =>
  items.map((it) => (it === deleted ? { ...it, status: 'DELETING' } : it));

/** More databases and roles on a dedicated server. */
@Injectable()
export class AdditionsService {
  constructor(
    private readonly datastores: DatastoresStore,
    private readonly additions: Additions,
    private readonly connections: Connections,
    private readonly history: History,
  ) {}

  async connection(ref: string, query: ConnectionQuery): Promise<ConnectionDto> {
    const { datastore, set } = await this.datastores.get('database', ref);
    const to = (databaseName: string) => ({ datastore, set: { ...set, databaseName } });
    if (query.role) {
      const role = get(set.addedRoles, 'role', query.role);
      assertReady(role, 'role');
      const { username, password, database } = await this.additions.loginOf(set, role);
      if (query.database && query.database !== database)
        throw invalidField('database', `must be the role's, which is ${quote(database)}`);
      return this.connections.of(to(database), { username, password });
    }
    if (!query.database || query.database === set.databaseName)
      return this.connections.of({ datastore, set });
    const added = get(set.addedDatabases, 'added database', query.database);
    assertReady(added, 'database');
    return this.connections.of(to(added.name));
  }

  async addDatabase(ref: string, name: string): Promise<Change<DatastoreWithSet>> {
    const { resource, databases } = await this.lock(ref);
    assertMayAdd(databases, 'database', name, [resource.set.databaseName]);
    const addedDatabases = [...databases, { name, status: 'CREATING' } as const];
    return this.change(resource, { addedDatabases }, 'add_database', { database: name });
  }

  async dropDatabase(ref: string, name: string): Promise<Change<DatastoreWithSet>> {
    const { resource, databases } = await this.lock(ref);
    const { isProtected, addedRoles } = resource.set;
    const dropped = get(databases, 'added database', name);
    if (isProtected)
      throw datastoreError('CONFLICT', resource, 'has deletion_protection. Turn that off first.');
    const roles = addedRoles.filter(
      (it) => it.database === dropped.name && it.status !== 'DELETING',
    );
    if (roles.length > 0) {
      const names = roles.map((it) => it.name).join(', ');
      throw new ApiError(
        'CONFLICT',
        `${quote(dropped.name)} has roles. Drop these first: ${names}.`,
      );
    }
    const addedDatabases = withDeleted(databases, dropped);
    return this.change(resource, { addedDatabases }, 'drop_database', { database: dropped.name });
  }

  async addRole(ref: string, request: AddRoleDto): Promise<Change<DatastoreWithSet>> {
    const { resource, databases } = await this.lock(ref);
    const { set } = resource;
    const { name, access, database: given = set.databaseName } = request;
    assertMayAdd(set.addedRoles, 'role', name);
    const added = given === set.databaseName ? undefined : get(databases, 'added database', given);
    if (added?.status === 'DELETING') assertReady(added, 'database');
    if (access === 'owner' && !added) {
      const fault = `can be owner only for an added database: the owner of the first is ${set.username}`;
      throw invalidField('access', fault);
    }
    const id = randomUUID();
    const role: RoleAddition = {
      id,
      name,
      access,
      database: added?.name ?? null,
      status: 'CREATING',
      sealedPassword: await this.additions.sealPassword(set, id, newPassword()),
    };
    const details = { role: name, access, database: given };
    return this.change(resource, { addedRoles: [...set.addedRoles, role] }, 'add_role', details);
  }

  async dropRole(ref: string, name: string): Promise<Change<DatastoreWithSet>> {
    const { resource } = await this.lock(ref);
    const role = get(resource.set.addedRoles, 'role', name);
    const addedRoles = withDeleted(resource.set.addedRoles, role);
    return this.change(resource, { addedRoles }, 'drop_role', { role: role.name });
  }

  private async lock(ref: string) {
    const resource = await this.datastores.lockThroughPrimary('database', ref, 'Ask');
    const { tier, engine, isStopped, addedDatabases, takesOverFromId } = resource.set;
    if (tier !== 'dedicated' || !ENGINES[engine].hasAddedRoles) {
      const engines = enginesThat(({ hasAddedRoles }) => hasAddedRoles);
      const why = `cannot have more databases or roles. Only dedicated ${engines} can.`;
      throw datastoreError('INVALID_INPUT', resource, why);
    }
    if (isStopped) throw notRunning(resource);
    if (!addedDatabases || takesOverFromId)
      throw datastoreError('CONFLICT', resource, 'is still being made. Try again after.');
    return { resource, databases: addedDatabases };
  }

  private async change(
    resource: DatastoreWithSet,
    fields: Partial<ReplicaSet>,
    verb: string,
    details: object,
  ) {
    const { datastore, set } = resource;
    await this.datastores.sets.update(set, fields);
    await this.history.record(`database.${verb}`, datastore, { name: datastore.name, ...details });
    return this.datastores.requestChange(resource);
  }
}
