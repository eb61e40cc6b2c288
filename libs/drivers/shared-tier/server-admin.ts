import type { EngineName } from '#engines';
import { messageOf, Outage, SECOND_MS } from '#platform';
import type { SharedServerSetting } from '#platform';
import type { DigestDescription, Digests } from './digests.js';

export const CONNECT_TIMEOUT_MS = 5 * SECOND_MS;

/** One tenant's database or cache on a shared server, with its users. */
export interface TenantAccount {
  /** The name of both the user and the database. */
  name: string;
  /** The role that clients use instead of the main user during a password rotation. */
  alternateUser: string;
  keyPrefix: string;
  connectionLimit: number;
}

export interface SharedLogin {
  username: string;
  password: string;
}

/** `full` means that the account is over its storage limit, and may only read and delete. */
export type Access = 'open' | 'full' | 'closed';

export interface ServerIdentity {
  version: string;
  product: string;
  /** Changes when the server restarts. */
  incarnation: string;
  /** The memory that all of the server's caches and their connections may take. */
  memoryBytes?: number;
}

export interface AccountUsage {
  bytes: number;
  connections?: number;
  keys?: number;
}

/**
 * The agent is the user through which Cloudyard copies a tenant's data. It has no rights beyond
 * that data.
 */
export const agentOf = ({ name }: TenantAccount): string => `${name}_agent`;

/** The name of a session that changes an account, by which a later session can find and end it. */
export const sessionNameOf = ({ name }: TenantAccount): string => `cloudyard:${name}`;

/**
 * Administers one shared server. Every method is idempotent. A method that changes an account first
 * ends any other session that is changing it, so nothing lands late from a worker that has lost its
 * lease.
 */
export abstract class ServerAdmin {
  abstract readonly engine: EngineName;

  /** @param agentPasswordOf must return the same password on every worker. */
  constructor(
    readonly setting: SharedServerSetting,
    protected readonly agentPasswordOf: (account: TenantAccount) => string,
  ) {}

  /** Rejects with an `Outage` if the server is unreachable, or is not able to isolate tenants. */
  abstract identify(): Promise<ServerIdentity>;

  /** The names of all the server's users, and whether each can log in. */
  abstract listUsers(): Promise<Map<string, boolean>>;

  /**
   * Usage by account name. If the server has no connection limit of its own, connections past the
   * limit are ended.
   */
  abstract measure(accounts: TenantAccount[]): Promise<Map<string, AccountUsage>>;

  /** Recreates the account, empty and without a login. */
  abstract recreate(account: TenantAccount): Promise<void>;

  /**
   * Accepts these logins and no others. Resolves to false if data that the account should have kept
   * is gone.
   */
  abstract applyAccess(
    account: TenantAccount,
    logins: SharedLogin[],
    access: Access,
  ): Promise<boolean>;

  /** Ends the tenant's connections. */
  abstract disconnect(account: TenantAccount): Promise<void>;

  /**
   * Refuses the tenant's logins until the next `applyAccess`, and ends the tenant's connections.
   */
  abstract suspend(account: TenantAccount): Promise<void>;

  /** Logs in and runs a query, as the tenant would. */
  abstract tryLogin(account: TenantAccount, login: SharedLogin): Promise<void>;

  abstract remove(account: TenantAccount): Promise<void>;

  /** Passes a snapshot to `consume`, and resolves to the digests of its contents. */
  abstract dump(
    account: TenantAccount,
    consume: (chunks: AsyncIterable<Buffer>) => Promise<void>,
  ): Promise<Digests>;

  /** Restores into an account that has just been recreated. It may stop reading `chunks` early. */
  abstract restore(account: TenantAccount, chunks: AsyncIterable<Buffer>): Promise<void>;

  /** Restores only in order to read the data back. Resolves to the digests of what was restored. */
  abstract verifyRestore(account: TenantAccount, chunks: AsyncIterable<Buffer>): Promise<Digests>;

  abstract readonly describe: (digests: Digests) => DigestDescription;

  protected outage(cause: unknown): Outage {
    return new Outage(`The shared server ${this.setting.name} cannot be used: ${messageOf(cause)}`);
  }
}
