import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { psql, query } from '../support/clients.js';
import { assertGone } from '../support/crash-sweep.js';
import {
  addNote,
  connectionOf,
  createNotes,
  newDatabase,
  notesOf,
  provision,
  remove,
  settled,
} from '../support/databases.js';
import { eventually, longTest, refusal, useCloud, WAIT } from '../support/index.js';
import { backingBytesOf } from '../support/storage.js';
import { Terminal } from '../support/command.js';
import { startCommand } from '../support/running-command.js';
import { cloudyard } from '../support/terminals.js';

const cloud = useCloud({ images: ['postgres17', 'mariadb', 'pgbouncer', 'exporters'] });

let user;
beforeAll(async () => {
  user = await cloud.newUser();
});

const ENGINES = {
  postgres: {
    product: /^PostgreSQL 17\./,
    name: 'SELECT current_database()',
    connections: 'SHOW max_connections',
    privileged: ["COPY notes TO PROGRAM 'id'", 'CREATE ROLE intruder', 'SELECT * FROM pg_authid'],
    fatal: { shared_buffers: '9000GB' },
    oddities: 'CREATE EXTENSION citext',
    oddity: "SELECT 'a'::citext = 'A'",
    tables: /3 table/,
    up: /^pg_up 1$/m,
  },
  mysql: {
    product: /^MariaDB 10\.11\./,
    name: 'SELECT database()',
    connections: 'SELECT @@max_user_connections',
    privileged: [
      'SET GLOBAL read_only = 1',
      'CREATE USER intruder',
      'SELECT * FROM mysql.user',
      'CREATE DATABASE `-mysql "shop" o\'brienX1`',
    ],
    fatal: { character_set_server: 'klingon' },
    oddities: `CREATE SEQUENCE serial; CREATE TABLE numbered (n int DEFAULT nextval(serial), x int);
      CREATE TRIGGER zeroing BEFORE INSERT ON numbered FOR EACH ROW SET NEW.x = 0;
      INSERT INTO numbered (x) VALUES (1); ALTER DATABASE COLLATE utf8mb4_bin;
      CREATE TABLE aging (n int) WITH SYSTEM VERSIONING; INSERT INTO aging VALUES (1); UPDATE aging SET n = 2;
      CREATE TABLE gone (n int); CREATE VIEW broken AS SELECT n FROM gone; DROP TABLE gone`,
    oddity: `SELECT @@collation_database, (SELECT count(*) FROM numbered),
      (SELECT count(*) FROM aging FOR SYSTEM_TIME ALL)`,
    tables: /its 5 table/,
    up: /^mysql_up 1$/m,
  },
};

const volumeOf = async ({ id }) =>
  (await user.get('/volumes')).find(({ name }) => name.endsWith(id.slice(0, 8)));

const blobsIn = (folder) =>
  readdirSync(cloud.data.file(`blobs/${folder}`)).map((name) =>
    join(cloud.data.file(`blobs/${folder}`), name),
  );

describe.each(Object.entries(ENGINES))('%s', (engine, facts) => {
  const name = `-${engine} "shop" o'brien_1`;
  // One reconciler drives both.
  const check = engine === 'mysql' ? longTest : test;
  let db, snapshot;

  test('its own client takes the connection as it is, and the user is no superuser', async () => {
    db = await newDatabase(user, engine, { name });
    expect(db.server_version).toMatch(facts.product);
    expect(await query(db.connection, facts.name)).toBe(name);
    await createNotes(db.connection);
    await addNote(db.connection, 1);
    for (const sql of facts.privileged) {
      await expect(query(db.connection, sql)).rejects.toThrow(/denied|must be/);
    }
  });

  check('its own client works through port-forward, and its log is kept', async () => {
    const terminal = new Terminal(user);
    const forward = startCommand(cloudyard(`port-forward db/${db.id} :`), terminal.env);
    const [, port] = await eventually(() => forward.text.match(/127\.0\.0\.1:(\d+)/) ?? false);
    const moved = (text) => text.replace(new RegExp(`(?<=[:=])${db.connection.port}\\b`), port);
    const { connection_string: url, command } = db.connection;
    const forwarded = {
      ...db.connection,
      port,
      connection_string: moved(url),
      command: moved(command),
    };
    expect(forwarded.connection_string).not.toBe(url);
    expect(await notesOf(forwarded).finally(() => forward.stop())).toEqual([1]);

    const log = await terminal.run('db logs --', name);
    expect(log).toMatch(/ready (to accept|for) connections/);
    expect(log).not.toContain(db.connection.password);
    const viewer = await cloud.newMember(user, 'viewer');
    expect((await viewer.try.get(`/logs/${db.id}`)).status).toBe(403);
  });

  check('it is unreachable while stopped, and has its rows at the same address after', async () => {
    await user.post(`${db.path}/stop`, undefined, WAIT);
    expect(await cloud.containers(db.id)).toEqual([]);
    await expect(notesOf(db.connection)).rejects.toThrow(/connect/);
    await user.post(`${db.path}/start`, undefined, WAIT);
    expect(await notesOf(db.connection)).toEqual([1]);
  });

  check('storage grows without a restart', async () => {
    const before = await user.get(db.path);
    const grown = await user.patch(db.path, { allocated_storage: 2 }, WAIT);
    expect(grown).toMatchObject({ allocated_storage: 2, container_id: before.container_id });
    expect(await volumeOf(db)).toMatchObject({ size_gb: 2 });
  });

  check('parameters take effect, and are set back if it will not start with them', async () => {
    const connections = () => query(db.connection, facts.connections);
    await user.patch(db.path, { parameters: { ' Max-Connections': 77 } }, WAIT);
    expect(await connections()).toBe('77');

    const after = await user.patch(db.path, { parameters: facts.fatal }, WAIT);
    expect(after).toMatchObject({
      status: 'RUNNING',
      parameters_error: expect.stringMatching(/would not run/),
    });
    expect(after.parameters).toEqual({ max_connections: '77' });
    expect(await connections()).toBe('77');
  });

  check('after a rotation only the new password works', async () => {
    await user.post(`${db.path}/rotate-credentials`, undefined, WAIT);
    await expect(notesOf(db.connection)).rejects.toThrow(/denied|authentication failed/);
    db.connection = await connectionOf(user, db);
    expect([db.connection.username, await notesOf(db.connection)]).toEqual(['cloud_user', [1]]);
  });

  check('an exporter is listed for discovery while it is on', async () => {
    await user.patch(db.path, { metrics_enabled: true }, WAIT);
    const listed = async () => (await user.try.get('/database-exporters')).body;
    const [{ targets, labels }] = await listed();
    expect(labels).toMatchObject({ cloudyard_id: db.id, cloudyard_role: 'primary' });
    expect(await (await fetch(`http://${targets[0]}/metrics`)).text()).toMatch(facts.up);

    await user.patch(db.path, { metrics_enabled: false }, WAIT);
    expect(await listed()).toEqual([]);
    await expect(fetch(`http://${targets[0]}/metrics`)).rejects.toThrow();
  });

  test('a snapshot taken under writes is consistent, verifies, and restores', async () => {
    await query(db.connection, 'CREATE TABLE debits (n int); CREATE TABLE credits (n int)');
    const views =
      'CREATE VIEW inner_view AS SELECT n FROM notes; CREATE VIEW outer_view AS SELECT n FROM inner_view';
    await query(db.connection, `${views}; ${facts.oddities}`);
    const pair = 'BEGIN; INSERT INTO debits VALUES (1); INSERT INTO credits VALUES (1); COMMIT;';
    await query(db.connection, pair);
    const taking = user.post(`${db.path}/snapshots`, {}, WAIT).then((it) => (snapshot = it));
    await eventually(() => query(db.connection, pair.repeat(20)).then(() => Boolean(snapshot)));
    await taking;
    await addNote(db.connection, 2);

    const { verification } = await user.post(`/snapshots/${snapshot.id}/verify`, undefined, WAIT);
    expect(verification).toMatchObject({
      status: 'PASSED',
      finding: expect.stringMatching(facts.tables),
    });
    expect(await cloud.leftovers(snapshot.id)).toEqual([]);

    const copy = await provision(user, '/databases/restore', { snapshot_id: snapshot.id });
    expect(await query(copy.connection, 'SELECT n FROM outer_view')).toBe('1');
    expect(await query(copy.connection, facts.oddity)).toBe(
      await query(db.connection, facts.oddity),
    );
    const balance = 'SELECT (SELECT sum(n) FROM debits) - (SELECT sum(n) FROM credits)';
    expect(await query(copy.connection, balance)).toBe('0');
    expect(copy.connection.password).not.toBe(db.connection.password);
    await remove(user, copy);
  });

  if (engine === 'postgres') {
    test('a restore to a time has the rows before it and none after', async () => {
      const time = await query(db.connection, "SELECT to_json(now() + '1 ms') #>> '{}'");
      await addNote(db.connection, 3);
      const order = { source_database_id: db.id, restore_time: time };
      const copy = await provision(user, '/databases/restore', order);
      expect(await notesOf(copy.connection)).toEqual([1, 2]);
      await remove(user, copy);

      const early = { ...order, name: 'early', restore_time: '2020-01-01T00:00:00Z' };
      expect(refusal(await user.try.post('/databases/restore', early))).toMatchObject({
        status: 400,
        message: expect.stringMatching(/too early: the earliest is/),
      });
    });

    test('the connection string goes through the pooler while that is on', async () => {
      const { pooling_port: port } = await user.patch(db.path, { pooling_enabled: true }, WAIT);
      await user.post(`${db.path}/rotate-credentials`, undefined, WAIT);
      const pooled = await connectionOf(user, db);
      expect(pooled.port).toBe(port);
      const backend = () => psql(pooled.connection_string, 'SELECT pg_backend_pid()');
      expect(await backend()).toBe(await backend());

      await user.patch(db.path, { pooling_enabled: false }, WAIT);
      await expect(backend()).rejects.toThrow(/refused/);
      db.connection = await connectionOf(user, db);
      expect(await notesOf(db.connection)).toEqual([1, 2, 3]);
    });
  }

  test('a restore of a damaged snapshot fails by name, and harms nothing', async () => {
    const [part] = blobsIn(`snapshots/${snapshot.id}`);
    const bytes = readFileSync(part);
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(part, bytes);
    const order = { name: `broken-${engine}`, snapshot_id: snapshot.id };
    const copy = await user.post('/databases/restore', order, WAIT);
    expect(copy.status).toBe('FAILED');
    expect(copy.status_reason).toContain(`${snapshot.id} of the database`);
    await user.delete(`/databases/${copy.id}`, undefined, WAIT);
    await assertGone(cloud, user, '/databases', copy.id);
    expect(await notesOf(db.connection)).toContain(2);
  });

  test('it is deleted only once its protection is off, and leaves nothing', async () => {
    await user.patch(db.path, { deletion_protection: true }, WAIT);
    expect(refusal(await user.try.delete(db.path))).toMatchObject({ status: 409 });
    await user.patch(db.path, { deletion_protection: false }, WAIT);
    const volume = await volumeOf(db);
    await user.delete(`/snapshots/${snapshot.id}`, undefined, WAIT);
    await remove(user, db);
    await assertGone(cloud, user, '/databases', db.id);
    const kinds = (await cloud.containers()).map(({ Labels }) => Labels['cloudyard.kind']);
    // The gateway, which a forwarded port needs, belongs to the VPC.
    expect([kinds, await cloud.leftovers(volume.id)]).toEqual([['gateway'], []]);
    expect(await cloud.sql('SELECT 1 FROM replica_sets UNION SELECT 1 FROM wal_batches')).toEqual(
      [],
    );
  });
});

longTest('an encrypted database, its clone and its backups hold nothing readable', async () => {
  const marker = 'MARKER-OF-A-SECRET';
  const db = await newDatabase(user, 'postgres', { kms_key_id: 'master' });
  expect(db.encrypted_volume).toBe(true);
  await query(db.connection, `CREATE TABLE t AS SELECT '${marker}' AS secret`);
  await user.patch(db.path, { allocated_storage: 2 }, WAIT);
  await settled(user, db, { allocated_storage: 2 });

  const snapshot = await user.post(`${db.path}/snapshots`, {}, WAIT);
  const [part] = blobsIn(`snapshots/${snapshot.id}`);
  expect(readFileSync(part).includes(Buffer.from([0x1f, 0x8b, 0x08, 0, 0, 0, 0, 0]))).toBe(false);
  const clone = await provision(user, `${db.path}/clone`);
  expect([clone.encrypted_volume, await query(clone.connection, 'TABLE t')]).toEqual([
    true,
    marker,
  ]);
  for (const store of [db, clone]) {
    expect(backingBytesOf(await volumeOf(store)).includes(marker)).toBe(false);
  }
  await remove(user, clone, db);
});

test('an unknown engine, version or parameter is refused with what there is', async () => {
  const refused = async (fields) =>
    refusal(await user.try.post('/databases', { name: 'odd', engine: 'postgres', ...fields }));
  expect(await refused({ engine: 'oracle' })).toMatchObject({
    message: expect.stringMatching(/postgres, mysql/),
  });
  expect((await refused({ encrypted: true })).message).toMatch(/use kms_key_id/);
  expect(await refused({ version: '9.6' })).toMatchObject({
    status: 400,
    message: expect.stringMatching(/15/),
  });
  expect(await refused({ parameters: { archive_command: 'id' } })).toMatchObject({
    status: 400,
    message: expect.stringMatching(/work_mem/),
  });
  expect(await refused({ parameters: { work_mem: "4MB'\nfsync = 'off" } })).toMatchObject({
    status: 400,
    message: expect.stringMatching(/must be a size/),
  });
});
