import { connectionUrlOf, ENGINES } from '#engines';
import { shellQuoted } from '#text';
import type { DatastoreWithSet } from '../datastore.entity.js';
import type { ReplicaSet, Socket } from '../replica-set.entity.js';
import type { ConnectionDto } from './connection.dto.js';
import type { Login } from './credentials.js';

/** Where a datastore's clients connect when there is no pooler. */
export const endpointOf = ({ datastore, set }: DatastoreWithSet): Socket | null =>
  (datastore.followsPrimary ? set.proxy : null) ?? datastore.server;

export const poolerOf = ({ datastore, set }: DatastoreWithSet): Socket | null =>
  datastore.followsPrimary && set.isPooled && set.pooler?.host ? set.pooler : null;

/** Neon takes only TLS, which not every client tries by itself. */
const sslModeOf = ({ tier }: ReplicaSet) => (tier === 'hosted' ? 'require' : undefined);

const urlOf = (set: ReplicaSet, login: Login, host: string, port: number) =>
  connectionUrlOf(ENGINES[set.engine], { ...login, host, port, database: set.databaseName }) +
  (sslModeOf(set) ? `?sslmode=${sslModeOf(set)}` : '');

function commandOf(set: ReplicaSet, login: Login, host: string, port: number): string {
  const { client } = ENGINES[set.engine];
  const url = urlOf(set, login, host, port);
  const target = { ...login, url, host, port, database: set.databaseName };
  return [client.program, ...client.arguments(target)].map(shellQuoted).join(' ');
}

/** Undefined until the datastore's endpoint has been published. */
export function connectionOf(resource: DatastoreWithSet, login: Login): ConnectionDto | undefined {
  const { datastore, set } = resource;
  const publishedUrlOf = (socket: Socket | null) =>
    socket?.host ? urlOf(set, login, socket.host, socket.port) : undefined;
  const socket = poolerOf(resource) ?? endpointOf(resource);
  if (!socket?.host) return undefined;
  const { host, port, privateIp, privatePort = port } = socket;
  return {
    connection_string: urlOf(set, login, host, port),
    private_connection_string: privateIp && urlOf(set, login, privateIp, privatePort),
    unpooled_connection_string: poolerOf(resource)
      ? publishedUrlOf(endpointOf(resource))
      : undefined,
    server_connection_string: set.proxy ? publishedUrlOf(datastore.server) : undefined,
    command: commandOf(set, login, host, port),
    host,
    port,
    ...login,
    [set.kind === 'cache' ? 'key_prefix' : 'database']: set.databaseName || undefined,
  };
}

/** How a program in a VPC connects. */
export interface PrivateConnection extends Login {
  engine: ReplicaSet['engine'];
  url: string;
  host: string;
  port: number;
  /** The database's name inside its server, or a shared cache's key prefix. */
  name: string;
  /** Set if a PostgreSQL client must be told to use TLS. */
  sslMode?: string;
}

/** A dedicated server's private address is known from its creation, and stays while it is stopped. */
export function privateSocketOf(resource: DatastoreWithSet): Socket | null {
  const isPooled = resource.datastore.followsPrimary && resource.set.isPooled;
  return (isPooled ? resource.set.pooler : null) ?? endpointOf(resource);
}

export function privateConnectionOf(
  resource: DatastoreWithSet,
  login: Login,
): PrivateConnection | undefined {
  const { set } = resource;
  const socket = privateSocketOf(resource);
  const host = socket?.privateIp ?? socket?.host;
  if (!socket || !host) return undefined;
  const port = socket.privatePort ?? socket.port;
  const url = urlOf(set, login, host, port);
  return {
    ...login,
    engine: set.engine,
    url,
    host,
    port,
    name: set.databaseName,
    sslMode: sslModeOf(set),
  };
}
