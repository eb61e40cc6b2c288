import { connectionUrlOf, ENGINES } from '#engines';
import type { ClientTarget } from '#engines';
import { shellQuoted } from '#text';
import type { DatastoreWithSet } from '../datastore.entity.js';
import type { ReplicaSet, Socket } from '../replica-set.entity.js';
import type { ConnectionDto } from './connection.dto.js';
import type { Login } from './credentials.js';

interface Address {
  host: string;
  port: number;
}

/** Where a datastore's clients connect when there is no pooler. */
const endpointOf = ({ datastore, set }: DatastoreWithSet): Socket | null =>
  (datastore.followsPrimary ? set.proxy : null) ?? datastore.server;

export const poolerOf = ({ datastore, set }: DatastoreWithSet): Socket | null =>
  datastore.followsPrimary && set.isPooled && set.pooler?.host ? set.pooler : null;

/** Where a socket is inside its VPC, which is known from its creation on. */
export function privateAddressOf(
  set: ReplicaSet,
  socket: Socket | null,
  withTls = set.requiresTls,
) {
  if (!socket?.privateIp || !socket.privatePort) return undefined;
  const tlsPort = withTls ? ENGINES[set.engine].tlsPort : undefined;
  return { host: socket.privateIp, port: tlsPort ?? socket.privatePort };
}

/** Where clients are sent: to the host, or else into the VPC. Undefined until it has answered there. */
function addressOf(set: ReplicaSet, socket: Socket | null, withTls = set.requiresTls) {
  if (!socket?.host) return undefined;
  if (!set.isPublished) return privateAddressOf(set, socket, withTls);
  return { host: socket.host, port: (withTls ? socket.tlsPort : undefined) ?? socket.port };
}

export function publishedPortOf(resource: DatastoreWithSet): number {
  const { set } = resource;
  const socket = set.isPublished ? endpointOf(resource) : null;
  return (set.requiresTls ? socket?.tlsPort : undefined) ?? socket?.port ?? 0;
}

function targetOf(set: ReplicaSet, login: Login, address: Address, requiresTls = set.requiresTls) {
  const target = { ...login, ...address, database: set.databaseName, requiresTls };
  return { ...target, url: connectionUrlOf(ENGINES[set.engine], target) };
}

function commandOf({ engine }: ReplicaSet, target: ClientTarget): string {
  const { client } = ENGINES[engine];
  return [client.program, ...client.arguments(target)].map(shellQuoted).join(' ');
}

/** Undefined until the datastore has answered at its endpoint. */
export function connectionOf(resource: DatastoreWithSet, login: Login): ConnectionDto | undefined {
  const { datastore, set } = resource;
  const urlAt = (address?: Address, withTls?: boolean) =>
    address && targetOf(set, login, address, withTls).url;
  const pooler = poolerOf(resource);
  const socket = pooler ?? endpointOf(resource);
  const address = addressOf(set, socket);
  if (!address) return undefined;
  const target = targetOf(set, login, address);
  return {
    connection_string: target.url,
    private_connection_string: urlAt(privateAddressOf(set, socket)),
    tls_connection_string: set.hasTls ? urlAt(addressOf(set, socket, true), true) : undefined,
    unpooled_connection_string: pooler ? urlAt(addressOf(set, endpointOf(resource))) : undefined,
    server_connection_string: set.proxy ? urlAt(addressOf(set, datastore.server)) : undefined,
    command: commandOf(set, target),
    ...address,
    ...login,
    [set.kind === 'cache' ? 'key_prefix' : 'database']: set.databaseName || undefined,
  };
}

/** How a program in a VPC connects. */
export interface PrivateConnection extends Login, Address {
  engine: ReplicaSet['engine'];
  url: string;
  /** The database's name inside its server, or a shared cache's key prefix. */
  name: string;
  requiresTls: boolean;
  /** The certificate of the authority that has signed the server's, if it has TLS. */
  authority?: string;
}

/** A dedicated server's private address stays while it is stopped. */
export function privateEndpointOf(resource: DatastoreWithSet): Address | undefined {
  const { datastore, set } = resource;
  const pooler = datastore.followsPrimary && set.isPooled ? set.pooler : null;
  return privateAddressOf(set, pooler ?? endpointOf(resource));
}

export function privateConnectionOf(
  resource: DatastoreWithSet,
  login: Login,
): PrivateConnection | undefined {
  const { set } = resource;
  const address = privateEndpointOf(resource) ?? addressOf(set, endpointOf(resource));
  if (!address) return undefined;
  const { url, requiresTls } = targetOf(set, login, address);
  return { ...login, ...address, engine: set.engine, url, name: set.databaseName, requiresTls };
}
