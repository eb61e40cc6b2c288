type EngineName = 'postgres' | 'mysql' | 'redis';

export interface ServerLogin {
  username: string;
  password: string;
}

/** How long a primary may go without contact before it fences itself. */
export const ISOLATION_TIMEOUT_SECONDS = 8;

/** Where a MariaDB primary's helper sends copies to new replicas. */
export const COPY_PORT = 3307;

export const ETC = '/etc/cloudyard';
/** Ours: the first replicates and takes backups, and the second is the exporter's. */
export const SYSTEM_USER = 'cloudyard';
export const MONITOR_USER = 'cloudyard_monitor';

/** All of how one database server is to be. */
export interface ServerPlan {
  engine: EngineName;
  image: string;
  address: string;
  role: 'primary' | 'replica';
  /** The address that a replica follows. One without it only refuses writes. */
  source?: string;
  /**
   * The addresses of a primary's replicas on other hosts. One that has any stops itself after
   * `SOLITUDE_SECONDS` in which it has reached none of them, and no worker has reached it.
   */
  witnesses?: string[];
  /** A replica whose data is of an earlier dataGeneration throws it away, and copies its source. */
  dataGeneration: number;
  /** Without this, a volume with no data on it is a fault, and not a new database. */
  mayInitialize: boolean;
  isSynchronous: boolean;
  database: string;
  /** The tenant's users, the owner of `database` first. One with no login is locked. */
  users: [owner: string, ...others: string[]];
  logins: ServerLogin[];
  /** These two hold only letters, digits, `-` and `_`. */
  systemPassword: string;
  monitorPassword: string;
  /** Checked already: no value holds a quote, a backslash or a line break. */
  parameters: Record<string, string>;
  memoryMb: number;
  storageGb: number;
  cache?: { maxMemoryMb: number; evictionPolicy: string; isPersistent: boolean };
}

/** What differs between engines, beside their scripts. */
export interface Dialect {
  /** Together they are its `engine.sh`. */
  scripts: string[];
  port: number;
  /** Where the engine's official image declares its volume. */
  dataPath: string;
  /** The signal that shuts it down cleanly without waiting for its clients. */
  stopSignal: string;
  /** By name. `digest` is that of the plan, for a server to tell which it has loaded. */
  files(plan: ServerPlan, digest: string): Record<string, string>;
}

/** How much log is kept for replicas that are behind, and how much may wait to be archived. */
export const spareMbOf = ({ storageGb }: ServerPlan): number => storageGb * 100;

export const linesOf = (
  settings: Record<string, string | number>,
  line: (name: string, value: string) => string,
): string =>
  Object.entries(settings)
    .map(([name, value]) => `${line(name, String(value))}\n`)
    .join('');
