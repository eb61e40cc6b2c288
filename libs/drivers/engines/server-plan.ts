import type { EngineName } from '#engines';
import type { LogFormat } from './archived-log.js';

export interface ServerLogin {
  username: string;
  password: string;
}

/** A certificate from the installation's authority, for a server or a pooler. All of it is PEM. */
export interface ServerTls {
  certificate: string;
  key: string;
  authority: string;
  /** Connections without TLS are refused. */
  isRequired: boolean;
}

/** A login that the tenant has added, for one database. Its name and its database's are plain words. */
export interface AddedRole extends ServerLogin {
  /** Tells it from an earlier role of the same name. */
  id: string;
  database: string;
  access: 'read' | 'write' | 'owner';
}

/** How long a primary may go without contact before it fences itself. */
export const ISOLATION_TIMEOUT_SECONDS = 8;

/** The port on which a MariaDB primary's copy server sends copies to new replicas. */
export const COPY_PORT = 3307;

export const ETC = '/etc/cloudyard';
/**
 * Cloudyard's own accounts. The first replicates and takes backups, and the second is for the
 * exporter.
 */
export const SYSTEM_USER = 'cloudyard';
export const MONITOR_USER = 'cloudyard_monitor';

/** The complete desired state of one database server. */
export interface ServerPlan {
  engine: EngineName;
  /** The engine's version in the catalogue, such as `17` or `10.11`. */
  version: string;
  image: string;
  address: string;
  role: 'primary' | 'replica';
  /** The address that a replica replicates from. A replica without a source only refuses writes. */
  source?: string;
  /**
   * The addresses of a primary's replicas on other hosts. A primary that has any stops itself after
   * `ISOLATION_TIMEOUT_SECONDS` in which it has reached none of them and no worker has reached it.
   */
  peers?: string[];
  /**
   * All the members of a set that elects its own primary, this one included. `copy` changes when a
   * member's data is discarded.
   */
  members?: { address: string; copy: string }[];
  /**
   * A replica whose data is of an earlier generation discards that data, and copies its source
   * again.
   */
  dataGeneration: number;
  /** Whether an empty volume may become a new database. Otherwise an empty volume is an error. */
  mayInitialize: boolean;
  isSynchronous: boolean;
  database: string;
  /**
   * The tenant's users, starting with the owner of `database`. A user without a login is locked.
   */
  users: [owner: string, ...others: string[]];
  logins: ServerLogin[];
  /** Any other role that was once added is removed. */
  roles?: AddedRole[];
  /** Databases beside `database`. One that is in neither list is left alone. */
  addedDatabases?: { kept: string[]; dropped: string[] };
  /** Without it, the server offers no TLS. */
  tls?: ServerTls;
  /** A helper on its volume may read it as the superuser, to copy it for a major upgrade. */
  isUpgradeSource?: boolean;
  /** Names the data that such a helper writes. A primary with this starts on that data. */
  upgradeId?: string;
  /** These two passwords contain only letters, digits, `-` and `_`. */
  systemPassword: string;
  monitorPassword: string;
  /** These are already validated: no value contains a quote, a backslash or a line break. */
  parameters: Record<string, string>;
  memoryMb: number;
  storageGb: number;
  cache?: { maxMemoryMb: number; evictionPolicy: string; isPersistent: boolean };
}

/** What differs between engines, beside their scripts. */
export interface Dialect {
  /** The files that are joined into the server's `engine.sh`. */
  scripts: string[];
  port: number;
  /** Where the engine's official image declares its volume. */
  dataPathOf(version: string): string;
  /** The signal that shuts the server down cleanly, without waiting for its clients. */
  stopSignal: string;
  log?: LogFormat;
  /**
   * The engine's config files, by name. `digest` is the plan's, so that a server can report which
   * plan it has loaded.
   */
  files(plan: ServerPlan, digest: string): Record<string, string>;
}

/**
 * How much WAL or binary log is kept for lagging replicas, and how much may wait to be archived.
 */
export const logBudgetMbOf = ({ storageGb }: ServerPlan): number => storageGb * 100;

export const linesOf = (
  settings: Record<string, string | number>,
  line: (name: string, value: string) => string,
): string =>
  Object.entries(settings)
    .map(([name, value]) => `${line(name, String(value))}\n`)
    .join('');
