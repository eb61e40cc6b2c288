import { Body, Controller, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, notFound, Route } from '#platform';
import type { DatastoreWithSet } from '../datastore.entity.js';
import { DatastoresStore } from '../datastores.store.js';
import type { Addition } from '../replica-set.entity.js';
import {
  AddDatabaseDto,
  AddedDatabaseDto,
  AddedRoleDto,
  AddRoleDto,
  presentAddition,
  presentRole,
} from './addition.dto.js';
import { AdditionsService } from './additions.service.js';

const ADDING = { access: 'db:update', status: 201, waits: true } as const;
const DROPPING = { isDestructive: true, returns: MessageDto, waits: true } as const;

const databasesOf = ({ set }: DatastoreWithSet) =>
  (set.addedDatabases ?? []).map((it) => presentAddition(set, it));
const rolesOf = ({ set }: DatastoreWithSet) => set.addedRoles.map((it) => presentRole(set, it));

/** Another request may have dropped it while this one waited. */
function named<Item extends Pick<Addition, 'name'>>(
  items: Item[],
  noun: string,
  name: string,
): Item {
  const item = items.find((it) => it.name === name);
  if (item) return item;
  throw notFound(noun, name);
}

const droppedFrom = (items: { name: string }[], noun: string, name: string) => ({
  message: items.some((it) => it.name === name.trim().toLowerCase())
    ? `The ${noun} is being dropped.`
    : `The ${noun} is dropped.`,
});

@ApiTags('Databases')
@CommandGroup('db')
@Controller()
export class AdditionsController {
  constructor(
    private readonly store: DatastoresStore,
    private readonly additions: AdditionsService,
  ) {}

  @Route('POST /databases/:id/databases', {
    id: 'Additions_addDatabase',
    command: 'db add-database',
    summary: 'Add another database to a dedicated server',
    ...ADDING,
    returns: AddedDatabaseDto,
  })
  async addDatabase(@Param('id') ref: string, @Body() { name }: AddDatabaseDto) {
    const change = await this.additions.addDatabase(ref, name);
    return change.answer((it) => named(databasesOf(it), 'added database', name));
  }

  @Route('GET /databases/:id/databases', {
    id: 'Additions_databases',
    command: 'db list-databases',
    summary: 'List the databases that have been added to a server',
    access: 'db:read',
    returns: [AddedDatabaseDto],
  })
  async databases(@Param('id') ref: string) {
    return databasesOf(await this.store.get('database', ref));
  }

  @Route('DELETE /databases/:id/databases/:name', {
    id: 'Additions_dropDatabase',
    command: 'db drop-database',
    summary: 'Drop an added database, and its data',
    access: 'db:delete',
    ...DROPPING,
  })
  async dropDatabase(@Param('id') ref: string, @Param('name') name: string) {
    const change = await this.additions.dropDatabase(ref, name);
    return change.answer((it) => droppedFrom(databasesOf(it), 'added database', name));
  }

  @Route('POST /databases/:id/roles', {
    id: 'Additions_addRole',
    command: 'db add-role',
    summary: 'Add a role, with a password of its own, to a dedicated server',
    description: '`GET /databases/:id/connection?role=NAME` gives its connection string.',
    ...ADDING,
    returns: AddedRoleDto,
  })
  async addRole(@Param('id') ref: string, @Body() request: AddRoleDto) {
    const change = await this.additions.addRole(ref, request);
    return change.answer((it) => named(rolesOf(it), 'role', request.name));
  }

  @Route('GET /databases/:id/roles', {
    id: 'Additions_roles',
    command: 'db list-roles',
    summary: 'List the roles that have been added to a server',
    access: 'db:read',
    returns: [AddedRoleDto],
  })
  async roles(@Param('id') ref: string) {
    return rolesOf(await this.store.get('database', ref));
  }

  @Route('DELETE /databases/:id/roles/:name', {
    id: 'Additions_dropRole',
    command: 'db drop-role',
    summary: 'Drop an added role, and close its connections',
    access: 'db:update',
    ...DROPPING,
  })
  async dropRole(@Param('id') ref: string, @Param('name') name: string) {
    const change = await this.additions.dropRole(ref, name);
    return change.answer((it) => droppedFrom(rolesOf(it), 'role', name));
  }
}
