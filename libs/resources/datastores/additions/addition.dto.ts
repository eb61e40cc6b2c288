import { OneOf, Out, Text } from '#platform';
import { ADDITION_STATUSES, ROLE_ACCESS } from '../replica-set.entity.js';
import type { Addition, ReplicaSet, RoleAddition } from '../replica-set.entity.js';

const optional = { optional: true };

/** Such a name needs no quotes, and fits in every engine's limit for a user. */
const PlainName = (about: string, example: string) =>
  Text(about, example, {
    min: 1,
    max: 32,
    pattern: { test: /^[a-z][a-z\d_]*$/, means: 'small letters, digits and _, after a letter' },
  });

export class AddDatabaseDto {
  @PlainName('Its name inside the server.', 'analytics') name!: string;
}

export class AddRoleDto {
  @PlainName('The user that it logs in as.', 'reporting') name!: string;
  @OneOf(
    '`read` reads every table, and `write` also changes rows. `owner` also changes the schema, of an added database.',
    ROLE_ACCESS,
  )
  access!: RoleAddition['access'];
  @Text('The one database that it can use. By default the first.', '', { max: 64, ...optional })
  database?: string;
}

export class ConnectionQuery {
  @Text('An added role to log in as, to its own database.', '', { max: 64, ...optional })
  role?: string;
  @Text('An added database to connect to.', '', { max: 64, ...optional }) database?: string;
}

export class AddedDatabaseDto {
  @Out('Its name inside the server.', 'analytics') name!: string;
  @Out('READY once the primary has been seen to have it.', 'READY', { enum: ADDITION_STATUSES })
  status!: string;
  @Out('Why it is not ready, or not gone. Otherwise empty.', '') status_reason!: string;
}

export class AddedRoleDto extends AddedDatabaseDto {
  @Out('What it may do.', 'read', { enum: ROLE_ACCESS }) access!: string;
  @Out('The one database that it can use.', 'orders') database!: string;
}

export const presentAddition = (set: ReplicaSet, { name, status }: Addition): AddedDatabaseDto => ({
  name,
  status,
  status_reason: (status !== 'READY' && set.additionsError) || '',
});

export const presentRole = (set: ReplicaSet, role: RoleAddition): AddedRoleDto => ({
  ...presentAddition(set, role),
  access: role.access,
  database: role.database ?? set.databaseName,
});
