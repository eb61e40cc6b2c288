import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DataKeys } from '#platform';
import type { ReplicaSet } from './replica-set.entity.js';

const PLACE = 'credentials';
const STAND_IN = '_standin';

export interface Login {
  username: string;
  password: string;
}

/** `login` always works. `next` is made to work before it takes that place. */
export interface Logins {
  login: Login;
  next?: Login;
}

export const newPassword = (): string => randomBytes(24).toString('hex');

/** A PostgreSQL role has one password, so a second role stands in for it while that changes. */
export const standInOf = (username: string): string => username + STAND_IN;

export function beginRotation({ engine, username }: ReplicaSet, { login }: Logins): Logins {
  const bearer = engine === 'postgres' ? standInOf(username) : username;
  return { login, next: { username: bearer, password: newPassword() } };
}

/** The step to take once `next` has been seen to work. */
export function advanceRotation({ username }: ReplicaSet, next: Login): Logins {
  return next.username === username
    ? { login: next }
    : { login: next, next: { ...next, username } };
}

/** Those that a server must accept. It refuses all others. */
export const acceptedOf = ({ login, next }: Logins): Login[] => (next ? [login, next] : [login]);

type Owner = Pick<ReplicaSet, 'id' | 'tenantId'>;

/** Keeps a replica set's logins under a data key of its own. */
@Injectable()
export class Credentials {
  constructor(private readonly keys: DataKeys) {}

  /** Call it before any lock that other tenants need. Resolves to what seals the first login. */
  async createKey(owner: Owner, kmsKeyId?: string | null): Promise<(login: Login) => Buffer> {
    const key = await this.keys.create(owner, kmsKeyId);
    return (login) => key.seal({ login }, PLACE);
  }

  async seal(owner: Owner, logins: Logins): Promise<Buffer> {
    return (await this.keys.of(owner)).seal(logins, PLACE);
  }

  async open(set: ReplicaSet): Promise<Logins> {
    return (await this.keys.of(set)).open(set.credentials, PLACE) as Logins;
  }
}
