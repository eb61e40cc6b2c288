import { once } from 'node:events';
import { createServer } from 'node:net';
import type { AddressInfo, Server, Socket } from 'node:net';
import { ApiError, unlessMissing } from '#client';
import type { Client, Request } from '#client';
import { ENGINES, isEngineName } from '#engines';
import { asFailure, EXIT, Failure } from '../failure.js';
import { remark } from '../terminal/print.js';
import { memberOf } from './members.js';
import { RemoteSession, writeTo } from './remote-session.js';

const LOOPBACK = '127.0.0.1';
const MAX_PORT = 65_535;

const PATHS = {
  instance: '/instances',
  group: '/autoscaling/groups',
  db: '/databases',
  cache: '/caches',
  lb: '/lb',
} as const;
type Kind = keyof typeof PATHS;
const KINDS = Object.keys(PATHS) as Kind[];
const SYNONYMS: Record<string, Kind | undefined> = { database: 'db', balancer: 'lb' };

interface Target {
  kind: Kind;
  id: string;
  resource: { engine?: string; port?: number; target_port?: number };
}

async function find(client: Client, kind: Kind, id: string): Promise<Target> {
  const { data } = await client.answer(`GET ${PATHS[kind]}/{id}`, { path: { id } });
  return { kind, id, resource: data as Target['resource'] };
}

/** @param given is `kind/name`, or a name that only one resource has. */
async function targetOf(client: Client, given: string): Promise<Target> {
  const [, word, name] = /^(\w+)\/(.+)$/.exec(given.trim()) ?? [];
  if (word && name) {
    const kind = KINDS.find((it) => it === word.toLowerCase()) ?? SYNONYMS[word.toLowerCase()];
    if (!kind) throw new Failure(`The kind must be one of ${KINDS.join(', ')}, not "${word}".`);
    return find(client, kind, name);
  }
  const unlessHidden = (error: unknown) =>
    error instanceof ApiError && error.status === 403 ? undefined : unlessMissing(error);
  const tries = await Promise.all(
    KINDS.map((kind) => find(client, kind, given).catch(unlessHidden)),
  );
  const [only, ...others] = tries.filter((it) => it !== undefined);
  if (!only) {
    throw new Failure(
      `There is no instance, group, database, cache or load balancer "${given}".`,
      EXIT.notFound,
    );
  }
  if (others.length === 0) return only;
  const choices = [only, ...others].map(({ kind }) => `${kind}/${given}`);
  throw new Failure(`Several resources have that name. Say which: ${choices.join(' or ')}.`);
}

/** `local` is undefined if any port will do. Only an instance and a group have more than one port to choose from. */
function portsOf({ kind, resource }: Target, given = '') {
  const [, first, colon, second] = /^(\d*)(:?)(\d*)$/.exec(given.trim()) ?? [];
  const [local, named] = [first, second].map((it) => (it ? Number(it) : undefined));
  if (first === undefined || Math.max(local ?? 0, named ?? 0) > MAX_PORT) {
    throw new Failure(
      `The ports must be LOCAL:REMOTE or one number, up to ${MAX_PORT}, not "${given}".`,
    );
  }
  if (kind === 'instance' || kind === 'group') {
    const remote = named ?? (colon ? undefined : local) ?? resource.target_port;
    if (!remote) throw new Failure('Say which port of the instance, as in 8080 or 8080:80.');
    return { local: colon ? (local ?? 0) : local, remote };
  }
  const { engine = '', port = 0 } = resource;
  const remote = isEngineName(engine) ? ENGINES[engine].port : port;
  if (named !== undefined && named !== remote)
    throw new Failure(`It listens only on port ${remote}.`);
  return { local: colon ? (local ?? 0) : local, remote };
}

/** A group's member is chosen anew for each connection, so the forward outlasts a rollout. */
async function open(client: Client, { kind, id }: Target, port: number): Promise<RemoteSession> {
  if (kind === 'group') {
    const { instance_id } = await memberOf(client, id);
    return open(client, { kind: 'instance', id: instance_id, resource: {} }, port);
  }
  const request: Request = { path: { id }, query: kind === 'instance' ? { port } : {} };
  return RemoteSession.open(client, `GET ${PATHS[kind]}/{id}/port-forward`, request);
}

async function carry(connection: Socket, session: RemoteSession): Promise<void> {
  let complaint = '';
  session.send({ type: 'start' });
  if (connection.destroyed) session.abort();
  connection.once('close', () => session.abort());
  const code = await session.untilExit({
    started: () => session.sendInput(connection),
    stdout: (bytes) => writeTo(connection, bytes),
    stderr: (bytes) => (complaint += bytes.toString()),
  });
  if (code !== 0) throw new Failure(complaint.replace(/^nc: /, '').trim());
  connection.destroySoon();
}

/** Without a port of the user's, it takes the remote one's number if that is free, and else any. */
async function listen(server: Server, local: number | undefined, remote: number): Promise<void> {
  try {
    await once(server.listen(local ?? remote, LOOPBACK), 'listening');
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!['EADDRINUSE', 'EACCES'].includes(code)) throw error;
    if (local === undefined) return listen(server, 0, remote);
    const cause = code === 'EACCES' ? 'needs root' : 'is in use';
    throw new Failure(`Port ${local} ${cause} on this machine. Choose another.`, EXIT.conflict);
  }
}

/** Runs until it is interrupted, or until its key is no longer allowed. */
export async function forwardPort(client: Client, resource: string, ports?: string): Promise<void> {
  const target = await targetOf(client, resource);
  const { local, remote } = portsOf(target, ports);
  // A refusal is reported now, and not at the first connection.
  (await open(client, target, remote)).abort();

  const server = createServer({ allowHalfOpen: true, noDelay: true });
  const serve = async (connection: Socket) => {
    try {
      // The local program has reset its connection, which `carry` then notices as a close.
      connection.on('error', () => connection.destroy());
      await carry(connection, await open(client, target, remote));
    } catch (error) {
      const failure = asFailure(error);
      const isFinal = error instanceof ApiError && [401, 403, 404].includes(error.status);
      if (isFinal || (!failure && !connection.destroyed)) server.emit('error', error);
      else if (!connection.destroyed)
        remark(`A connection has failed: ${String(failure?.message)}`);
      connection.destroy();
    }
  };
  await listen(
    server.on('connection', (connection) => void serve(connection)),
    local,
    remote,
  );
  console.log(
    `Forwarding ${LOOPBACK}:${(server.address() as AddressInfo).port} to port ${remote} of ${target.kind}/${target.id}`,
  );
  throw await new Promise<unknown>((failed) => server.on('error', failed)).finally(() =>
    server.close(),
  );
}
