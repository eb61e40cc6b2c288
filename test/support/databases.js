import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { query } from './clients.js';
import { eventually, until, WAIT } from './index.js';

let made = 0;
export const newName = (prefix) => `${prefix}-${++made}`;

const pathOf = ({ engine, id }) => `/${engine === 'redis' ? 'caches' : 'databases'}/${id}`;

export const connectionOf = (user, store) => user.get(`${pathOf(store)}/connection`);

/** Makes a request that makes a database or a cache. Resolves to that, running, with its `path`. */
export async function provision(user, route, fields) {
  const answer = await user.post(route, { name: newName('db'), ...fields }, WAIT);
  expect(`${answer.status} ${answer.status_reason}`).toMatch(/^RUNNING/);
  return { ...answer, path: pathOf(answer), connection: await connectionOf(user, answer) };
}

export const newDatabase = (user, engine, fields) =>
  provision(user, '/databases', {
    engine,
    allocated_storage: 1,
    instance_type: 'basic-1',
    ...fields,
  });

export const newCache = (user, fields) => provision(user, '/caches', fields);

export const newReplica = (user, primary) => provision(user, `${primary.path}/replicas`);

export async function remove(user, ...stores) {
  for (const { path } of stores) await user.delete(path, undefined, WAIT);
}

export const settled = (user, { path }, expected, options) =>
  until(user, path, { status: 'RUNNING', status_reason: '', ...expected }, options);

/** The way to one server, whichever role it has. */
export function directly(connection) {
  const { server_connection_string: url, command, port } = connection;
  return {
    connection_string: url,
    command: command.replace(`--port=${port}`, `--port=${new URL(url).port}`),
  };
}

export const createNotes = (connection) =>
  query(connection, 'CREATE TABLE notes (n int PRIMARY KEY)');
export const addNote = (connection, n, options) =>
  query(connection, `INSERT INTO notes VALUES (${n})`, options);

export async function notesOf(connection) {
  const lines = await query(connection, 'SELECT n FROM notes ORDER BY n');
  return lines.split('\n').filter(Boolean).map(Number);
}

export const eventuallyHas = (connection, notes) =>
  eventually(async () => expect(await notesOf(connection)).toEqual(notes));

export const eventsOf = async (cloud, { id }) =>
  (await cloud.sql('SELECT action FROM events WHERE resource_id = $1 ORDER BY position', [id])).map(
    ({ action }) => action,
  );

export const containerOf = async (cloud, user, { path }) =>
  cloud.docker.getContainer((await user.get(path)).container_id);

/** Runs a script in a server's container, and resolves to what it printed. It must succeed. */
export async function runIn(container, script, options) {
  const exec = await container.exec({
    Cmd: ['bash', '-c', script],
    AttachStdout: true,
    AttachStderr: true,
    ...options,
  });
  const [frames, printed] = [await exec.start({}), new PassThrough()];
  container.modem.demuxStream(frames, printed, printed);
  frames.on('end', () => printed.end());
  const output = (await text(printed)).trim();
  await eventually(async () => (await exec.inspect()).ExitCode !== null);
  expect({ output, code: (await exec.inspect()).ExitCode }).toMatchObject({ output, code: 0 });
  return output;
}

export async function takeSnapshot(user, { path }) {
  const snapshot = await user.post(`${path}/snapshots`, {}, WAIT);
  expect(`${snapshot.status} ${snapshot.status_reason}`).toMatch(/^AVAILABLE/);
  return snapshot;
}

export const verify = async (user, { id }) =>
  (await user.post(`/snapshots/${id}/verify`, undefined, WAIT)).verification;

/** Resolves once `servedSerial` gives another serial number. */
export async function renewCertificate(cloud, store, servedSerial) {
  const before = await servedSerial();
  const [{ id }] = await cloud.sql('SELECT set_id AS id FROM datastores WHERE id = $1', [store.id]);
  const work = "kind = 'replica-set' AND resource_id = $1";
  const planned = `SELECT 1 FROM job_executions WHERE ${work} AND due_at > now() + interval '29 days'`;
  await eventually(async () => (await cloud.sql(planned, [id])).length === 1);
  // Thirty days pass.
  await cloud.sql(
    `UPDATE replica_sets SET certificate = certificate || '{"renewAtMs": 0}' WHERE id = $1`,
    [id],
  );
  await cloud.sql(`UPDATE job_executions SET due_at = now() WHERE ${work}`, [id]);
  await eventually(async () => expect(await servedSerial()).not.toBe(before));
}
