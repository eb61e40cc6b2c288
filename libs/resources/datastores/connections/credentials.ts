import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ENGINES } from '#engines';
import { DataKeys } from '#platform';
import type { ReplicaSet } from '../replica-set.entity.js';

const SEALED_AS = 'credentials';
const ALTERNATE_USER_SUFFIX = '_standin';

export interface Login {
  username: string;
  password: string;
}

/** `login` always works. During a rotation, `next` is made to work before it replaces `login`. */
export interface Logins {
  login: Login;
  next?: Login;
  /** The login that `login` has replaced. It works on for a grace period, and while it is lent. */
  previous?: Login;
}

export const newPassword = (): string => randomBytes(24).toString('hex');

/** A PostgreSQL role has one password, so clients use a second role while that changes. */
export const alternateUserOf = (username: string): string => username + ALTERNATE_USER_SUFFIX;

/** A `previous` login ends here, since a PostgreSQL database has no third role for it. */
export function beginRotation(
  { engine, username }: Pick<ReplicaSet, 'engine' | 'username'>,
  { login }: Logins,
): Logins {
  const needsAlternate = ENGINES[engine].hasAlternateUser && login.username === username;
  const nextUsername = needsAlternate ? alternateUserOf(username) : username;
  return { login, next: { username: nextUsername, password: newPassword() } };
}

/**
 * The step to take once `next` has been seen to work. Unless the old login is kept, a PostgreSQL
 * login then returns to the usual role.
 */
export function advanceRotation(
  { username }: Pick<ReplicaSet, 'username'>,
  { login, next }: Required<Omit<Logins, 'previous'>>,
  keepsOld: boolean,
): Logins {
  if (keepsOld) return { login: next, previous: login };
  return next.username === username
    ? { login: next }
    : { login: next, next: { ...next, username } };
}

/** The logins that a server must accept. The server refuses all others. */
export const acceptedLoginsOf = ({ login, next, previous }: Logins): Login[] =>
  [login, next, previous].filter((it) => it !== undefined);

type KeyOwner = Pick<ReplicaSet, 'id' | 'tenantId'>;

/** Keeps a replica set's logins under a data key of its own. */
@Injectable()
export class Credentials {
  constructor(private readonly keys: DataKeys) {}

  /**
   * Call this before taking a lock that other tenants need. Resolves to a function that seals the
   * first login.
   */
  async createKey(owner: KeyOwner, kmsKeyId?: string | null): Promise<(login: Login) => Buffer> {
    const key = await this.keys.create(owner, kmsKeyId);
    return (login) => key.seal({ login }, SEALED_AS);
  }

  async seal(owner: KeyOwner, logins: Logins): Promise<Buffer> {
    return (await this.keys.of(owner)).seal(logins, SEALED_AS);
  }

  /** For another secret of the set, in a form that a JSON column can hold. */
  async sealText(owner: KeyOwner, secret: string, place: string): Promise<string> {
    return (await this.keys.of(owner)).seal(secret, place).toString('base64');
  }

  async openText(owner: KeyOwner, sealed: string, place: string): Promise<string> {
    return String((await this.keys.of(owner)).open(Buffer.from(sealed, 'base64'), place));
  }

  async open(set: ReplicaSet): Promise<Logins> {
    return (await this.keys.of(set)).open(set.credentials, SEALED_AS) as Logins;
  }
}
