import type { ParameterRule } from './parameter-rules.js';

/** All that a client needs to log in. */
export interface ClientTarget {
  url: string;
  host: string;
  port: number;
  username: string;
  password: string;
  /** The database's name inside its server, or a shared cache's key prefix. */
  database: string;
  requiresTls?: boolean;
  /** A file with the certificate of the authority, for a client that is to verify the server. */
  authorityFile?: string;
}

/** The engine's own command-line client. */
interface ClientProgram {
  program: string;
  /** Continues the words "Install it:". */
  whereToGet: string;
  /** For a command that people paste into a shell. */
  arguments(target: ClientTarget): string[];
  /** For a process that Cloudyard starts. Other users can read its arguments, so they hold no password. */
  launch(target: ClientTarget): { args: string[]; env: Record<string, string | undefined> };
}

/** What an engine is, and what it can do. Other code asks this, and never tests an engine's name. */
export interface Engine {
  /** The product that runs, such as MariaDB for `mysql`. */
  product: string;
  kind: 'database' | 'cache';
  /** The port that it listens on inside a VPC, and that clients try by default. */
  port: number;
  /** Its port for TLS, if that is not `port`. */
  tlsPort?: number;
  /** Why its TLS cannot be turned off, if it cannot. */
  alwaysOffersTls?: string;
  /** How a URL says that it needs TLS. */
  tlsUrl: { scheme?: string; query?: string };
  /** Each built-in version with its image. The first is the default. */
  images: [version: string, image: string][];

  /** The user that a tenant logs in to a dedicated server as. */
  tenantUser: string;
  /** A user has one password, so clients use a second user while that changes. */
  hasAlternateUser: boolean;
  /** The name of the database inside a dedicated server, for a resource of this name. */
  databaseNameOf(resourceName: string): string;
  /** The data holds its database's name, so a restore must keep that name. */
  restoreKeepsDatabaseName: boolean;

  /** The schemes of its URLs. Connection strings have the first. */
  urlSchemes: [string, ...string[]];
  /** The query of its connection strings, unless `tlsUrl` gives one. */
  urlQuery?: string;
  /** A user that a URL need not name. */
  impliedUser?: string;
  client: ClientProgram;
  /** What a binding sets beside the URL: the part of the login that each variable stands for. */
  bindingVariables(database: string): Record<string, string>;
  /** What a binding also sets if the server refuses connections without TLS. */
  tlsVariables?: Record<string, string>;
  /** The names of the images that stand for it in a Compose file. */
  composeImages: RegExp;

  /** None of these names a file or a program, or affects replication, durability or who may log in. */
  parameters: Record<string, ParameterRule>;

  /**
   * Who chooses a new primary: a worker, or the servers among themselves. Null if it has no
   * replicas, and so no proxy either.
   */
  electedBy: 'worker' | 'servers' | null;
  /** A new replica gets its data from a helper beside the primary, and not by the engine's own protocol. */
  needsCopyServer: boolean;
  /** Its log is archived, so that it can be restored to a time. */
  hasPointInTimeRestore: boolean;
  /** How exactly its log dates a commit, if not to the millisecond. */
  restoreResolutionMs?: number;
  hasPooler: boolean;
  /** A dedicated server can have more databases and roles. */
  hasAddedRoles: boolean;
  /** A dedicated server can be upgraded to a later major version. */
  hasMajorUpgrade: boolean;
  /** The parameter that sizes its cache of pages, which must fit in the server's memory. */
  buffer?: { parameter: string; unitBytes: number };
  /** What a tenant can create in each built-in image. */
  extensions?: Partial<Record<string, string[]>>;
  /** Set if a dedicated server has imports and exports. */
  dumps?: {
    /** Matches the start of a file that its programs have written. */
    signature: RegExp;
    /** What the URL of a server to copy from may ask for. */
    sslModes: string[];
  };
  /** The request fields that it refuses when they are turned on, each with the cause. */
  refusedFields: Partial<Record<string, string>>;

  /** Only for an engine that the shared tier can have. */
  shared?: {
    /** The server, or a worker, can hold one tenant to a number of connections. */
    limitsConnections: boolean;
    /** What a tenant that is over its size can do. It continues the word "or". */
    howToFreeSpace: string;
  };
}
