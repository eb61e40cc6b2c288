import type { Login } from './credentials.js';
import type { ConnectionDto } from './connection.dto.js';
import type { DatastoreWithSet } from './datastore.entity.js';
import type { ReplicaSet, Socket } from './replica-set.entity.js';

/** Also the characters that `encodeURIComponent` leaves, and that would end a quote in a shell. */
const encoded = (text: string) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (it) => `%${it.charCodeAt(0).toString(16)}`);

const shellWord = (text: string) =>
  /^[\w=:./@%-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

/** Where its clients connect when there is no pooler. */
export const endpointOf = ({ datastore, set }: DatastoreWithSet): Socket | null =>
  (datastore.followsPrimary ? set.proxy : null) ?? datastore.server;

export const poolerOf = ({ datastore, set }: DatastoreWithSet): Socket | null =>
  datastore.followsPrimary && set.isPooled && set.pooler?.host ? set.pooler : null;

function urlOf({ engine, databaseName }: ReplicaSet, login: Login, host: string, port: number) {
  const isBare = engine === 'redis' && login.username === 'default';
  const user = `${isBare ? '' : encoded(login.username)}:${encoded(login.password)}`;
  const path = engine === 'redis' ? '' : `/${encoded(databaseName)}`;
  return `${engine}://${user}@${host.includes(':') ? `[${host}]` : host}:${port}${path}`;
}

/** The `mysql` program takes no URL. */
function commandOf(set: ReplicaSet, login: Login, host: string, port: number): string {
  const url = urlOf(set, login, host, port);
  const options = { host, port, user: login.username, password: login.password };
  const words = {
    postgres: ['psql', url],
    redis: ['redis-cli', '-u', url],
    mysql: [
      ...['mysql', '--protocol=tcp', '--default-character-set=utf8mb4'],
      ...Object.entries({ ...options, database: set.databaseName }).map(([k, v]) => `--${k}=${v}`),
    ],
  }[set.engine];
  return words.map(shellWord).join(' ');
}

/** Undefined until it has been published. */
export function connectionOf(found: DatastoreWithSet, login: Login): ConnectionDto | undefined {
  const { datastore, set } = found;
  const published = (socket: Socket | null) =>
    socket?.host ? urlOf(set, login, socket.host, socket.port) : undefined;
  const socket = poolerOf(found) ?? endpointOf(found);
  if (!socket?.host) return undefined;
  const { host, port, privateIp, privatePort = port } = socket;
  return {
    connection_string: urlOf(set, login, host, port),
    private_connection_string: privateIp && urlOf(set, login, privateIp, privatePort),
    unpooled_connection_string: poolerOf(found) ? published(endpointOf(found)) : undefined,
    server_connection_string: set.proxy ? published(datastore.server) : undefined,
    command: commandOf(set, login, host, port),
    host,
    port,
    ...login,
    [set.engine === 'redis' ? 'key_prefix' : 'database']: set.databaseName || undefined,
  };
}
