import { Injectable } from '@nestjs/common';
import { Credentials } from '../connections/credentials.js';
import type { ReplicaSet, RoleAddition } from '../replica-set.entity.js';

type KeyOwner = Pick<ReplicaSet, 'id' | 'tenantId'>;

const placeOf = (roleId: string) => `password of the role ${roleId}`;

/** A role that has its password at hand, and the name of its database whichever that is. */
export interface RoleLogin extends Pick<RoleAddition, 'id' | 'access'> {
  username: string;
  password: string;
  database: string;
}

/** Keeps the passwords of added roles under their set's data key. */
@Injectable()
export class Additions {
  constructor(private readonly credentials: Credentials) {}

  sealPassword(owner: KeyOwner, roleId: string, password: string): Promise<string> {
    return this.credentials.sealText(owner, password, placeOf(roleId));
  }

  /** The roles that the set's servers are to accept. */
  async loginsOf(set: ReplicaSet): Promise<RoleLogin[]> {
    const logins: RoleLogin[] = [];
    for (const role of set.addedRoles.filter(({ status }) => status !== 'DELETING'))
      logins.push(await this.loginOf(set, role));
    return logins;
  }

  async loginOf(set: ReplicaSet, role: RoleAddition): Promise<RoleLogin> {
    const { id, access, name: username, database, sealedPassword } = role;
    const password = await this.credentials.openText(set, sealedPassword, placeOf(id));
    return { id, access, username, password, database: database ?? set.databaseName };
  }

  /** The roles of `source`, for another set that is to have them too. */
  async rolesFor(owner: KeyOwner, source: ReplicaSet): Promise<RoleAddition[]> {
    const roles: RoleAddition[] = [];
    for (const role of source.addedRoles.filter(({ status }) => status !== 'DELETING')) {
      const { password } = await this.loginOf(source, role);
      const sealedPassword = await this.sealPassword(owner, role.id, password);
      roles.push({ ...role, sealedPassword, status: 'CREATING' });
    }
    return roles;
  }
}
