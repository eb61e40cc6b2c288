import { messageOf, Outage, SECOND_MS } from '#platform';
import type { SharedServerSetting } from '#platform';
import type { Description, Digests } from './digests.js';

export const CONNECT_TIMEOUT_MS = 5 * SECOND_MS;

/** One tenant's part of a shared server. */
export interface Tenancy {
  /** Of its user, and of its database. */
  name: string;
  /** The role that stands in for that user during a rotation. */
  standIn: string;
  keyPrefix: string;
  connectionLimit: number;
}

export interface SharedLogin {
  username: string;
  password: string;
}

/** `full`: it is over its limit, and may read and delete. */
export type Access = 'open' | 'full' | 'closed';

export interface Identity {
  version: string;
  product: string;
  /** Changes when the server restarts. */
  incarnation: string;
  /** What all of its caches and their connections may take. */
  memoryBytes?: number;
}

export interface Footprint {
  bytes: number;
  connections: number;
  keys?: number;
}

/** The user through which Cloudyard copies a tenant's data, with no right beyond that data. */
export const agentOf = ({ name }: Tenancy): string => `${name}_agent`;

/** What a session that changes a tenancy calls itself, so that its successor can end it. */
export const sessionNameOf = ({ name }: Tenancy): string => `cloudyard:${name}`;

/**
 * Administers one shared server. Every method can be repeated. Those that change a tenancy first
 * end any other session that does, so nothing lands late from a worker that has lost its lease.
 */
export abstract class ServerAdmin {
  abstract readonly engine: 'postgres' | 'redis';

  /** @param agentPasswordOf gives every worker the same answer. */
  constructor(
    readonly setting: SharedServerSetting,
    protected readonly agentPasswordOf: (tenancy: Tenancy) => string,
  ) {}

  /** Rejects with an `Outage` if it is away, or could not keep tenants apart. */
  abstract identify(): Promise<Identity>;

  /** The names of all its users, and whether each can log in. */
  abstract roster(): Promise<Map<string, boolean>>;

  /** By name. Connections past the limit are ended where the server has no limit of its own. */
  abstract measure(tenancies: Tenancy[]): Promise<Map<string, Footprint>>;

  /** Makes it anew: empty, and with no login. */
  abstract renew(tenancy: Tenancy): Promise<void>;

  /** Accepts these logins and no others. False if its data is gone, which it was meant to keep. */
  abstract admit(tenancy: Tenancy, logins: SharedLogin[], access: Access): Promise<boolean>;

  /** Ends the tenant's connections. */
  abstract hangUp(tenancy: Tenancy): Promise<void>;

  /** Refuses the tenant's logins until the next `admit`, and ends its connections. */
  abstract suspend(tenancy: Tenancy): Promise<void>;

  /** Logs in and asks something, as the tenant would. */
  abstract tryLogin(tenancy: Tenancy, login: SharedLogin): Promise<void>;

  abstract remove(tenancy: Tenancy): Promise<void>;

  /** Resolves to the digests of what it gave. */
  abstract dump(
    tenancy: Tenancy,
    consume: (chunks: AsyncIterable<Buffer>) => Promise<void>,
  ): Promise<Digests>;

  /** Into one that has just been renewed. It may stop reading `chunks` early. */
  abstract restore(tenancy: Tenancy, chunks: AsyncIterable<Buffer>): Promise<void>;

  /** The same, only to read it back. Resolves to the digests of what it found. */
  abstract tryRestore(tenancy: Tenancy, chunks: AsyncIterable<Buffer>): Promise<Digests>;

  abstract readonly describe: (digests: Digests) => Description;

  protected outage(cause: unknown): Outage {
    return new Outage(`The shared server ${this.setting.name} cannot be used: ${messageOf(cause)}`);
  }
}
