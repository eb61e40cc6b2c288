// Changes in place: a size, a major version, more storage, and a restore that takes over the address.
import { Writer } from '../drills/failover/clients.js';
import { psql, query } from '../support/clients.js';
import {
  addNote,
  connectionOf,
  containerOf,
  createNotes,
  directly,
  eventsOf,
  eventuallyHas,
  newDatabase,
  newReplica,
  notesOf,
  provision,
  remove,
  runIn,
  settled,
  takeSnapshot,
} from '../support/databases.js';
import { eventually, longTest, refusal, until, useCloud, WAIT } from '../support/index.js';
import { newGroup } from '../support/scaling.js';
import { AT_ONCE } from '../support/crash-scenarios/scenario.js';
import { Terminal } from '../support/command.js';

const MB = 2 ** 20;
const LONG_WAIT = { withinMs: 240_000 };
const others = process.env.CLOUDYARD_LONG_TESTS ? ['mariadb', 'pgbouncer'] : [];
const cloud = useCloud({ images: ['postgres17', 'postgres', ...others] });
let user;
beforeEach(async () => (user = await cloud.newUser()));

const refused = async ({ path }, change) => refusal(await user.try.patch(path, change));
const memoryOf = async (store) =>
  (await (await containerOf(cloud, user, store)).inspect()).HostConfig.Memory / MB;

/** Runs `change` under a client that keeps writing, and checks that every acknowledged row is there. */
async function underWrites({ connection }, change) {
  const writer = new Writer([{ url: connection.connection_string }]);
  const writesOn = (count) => eventually(() => writer.acknowledged.length > count);
  try {
    await writesOn(0);
    await change();
    await writesOn(writer.acknowledged.length);
  } finally {
    await writer.stop();
  }
  const rows = new Set(await notesOf(connection));
  expect(writer.acknowledged.filter(({ row }) => !rows.has(row))).toEqual([]);
}

describe('PostgreSQL 15 with a replica', () => {
  const SCHEMA = `
    CREATE EXTENSION citext; CREATE SCHEMA app; CREATE TYPE app.mood AS ENUM ('calm', 'cross');
    CREATE FUNCTION app.is_plain() RETURNS boolean IMMUTABLE LANGUAGE sql
      RETURN NOT (SELECT rolsuper FROM pg_roles WHERE rolname = session_user);
    CREATE TABLE app."Odd things" (id serial PRIMARY KEY, name citext UNIQUE, mood app.mood, size float8,
      word text COLLATE "en_US.utf8", CHECK (app.is_plain()));
    INSERT INTO app."Odd things" (name, mood, size) SELECT 'n' || n, 'calm', 1.0 / n FROM generate_series(1, 500) n;
    CREATE TABLE parts (n int) PARTITION BY RANGE (n); CREATE TABLE part PARTITION OF parts DEFAULT;
    INSERT INTO parts VALUES (1); CREATE TABLE private (n int); INSERT INTO private VALUES (1);
    ALTER TABLE private ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
    CREATE MATERIALIZED VIEW counted AS SELECT count(*) FROM parts; SELECT lo_from_bytea(4242, 'large');
    CREATE TABLE parent (a int); CREATE TABLE child (b text) INHERITS (parent); ALTER TABLE parent ADD c int;
    INSERT INTO child VALUES (1, 'b', 3); CREATE TABLE no_columns (); INSERT INTO no_columns DEFAULT VALUES;
    ALTER DATABASE orders SET work_mem = '7MB'`;
  const CONTENTS = `SELECT md5(string_agg(it::text, '' ORDER BY id)), (SELECT last_value FROM app."Odd things_id_seq"),
    (TABLE counted), (TABLE parts), (SELECT count(*) FROM private), lo_get(4242), current_setting('work_mem')
    FROM app."Odd things" it`;
  let owner, first, second, connection;
  beforeEach(() => (user = owner ??= user));

  test('a resize restarts the replica, and then switches over to it', async () => {
    first = await newDatabase(user, 'postgres', { name: 'orders', version: 15 });
    ({ connection } = first);
    await createNotes(connection);
    second = await newReplica(user, first);
    await underWrites(first, () => user.patch(first.path, { instance_type: 'basic-2' }, WAIT));

    await settled(user, second, { role: 'PRIMARY', instance_type: 'basic-2' });
    await settled(user, first, { is_streaming: true, instance_type: 'basic-2' });
    expect([await memoryOf(first), await memoryOf(second)]).toEqual([1024, 1024]);
    expect(await query(connection, 'SHOW shared_buffers')).toBe('256MB');
    expect((await eventsOf(cloud, second)).join()).not.toMatch(/FAILOVER|REBUILDING/);
  });

  test('a type that is too small and an earlier version are refused with the cause', async () => {
    const tooBig = { instance_type: 'basic-1', parameters: { shared_buffers: '500MB' } };
    expect((await refused(second, tooBig)).message).toMatch(
      /512 MB are too few for a shared_buffers of 500MB/,
    );
    expect((await refused(second, { version: '14' })).message).toMatch(
      /cannot go back from 15 to 14/,
    );
    expect((await refused(second, { version: '99' })).message).toMatch(
      /the dedicated tier has postgres 17/,
    );
    expect((await refused(second, { engine: 'mysql' })).message).toMatch(/cannot be changed/);
    await eventually(async () => {
      await cloud.sql('UPDATE replica_sets SET used_bytes = $1 WHERE primary_id = $2', [
        9000 * MB,
        second.id,
      ]);
      expect((await refused(second, { version: '17', instance_type: 'basic-1' })).message).toMatch(
        /to at least 18/,
      );
      expect((await refused(second, { instance_type: 'basic-1' })).message).toMatch(
        /up to 8 GB of data: it has 8.8/,
      );
    });
    await cloud.sql('UPDATE replica_sets SET used_bytes = NULL WHERE primary_id = $1', [second.id]);
    expect(await user.get(second.path)).toMatchObject({
      version: '15',
      instance_type: 'basic-2',
      parameters: {},
    });
    expect(await user.get('/snapshots')).toEqual([]);
  });

  longTest('an upgrade whose rehearsal fails leaves the server running, and says why', async () => {
    await query(
      connection,
      'CREATE VIEW old_only AS SELECT checkpoints_timed FROM pg_stat_bgwriter',
    );
    const { container_id } = await user.get(second.path);
    // By the name of the former primary.
    const { code, stderr } = await new Terminal(user).try('db update orders --version 17');
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/upgrade failed.*rehearsal.*checkpoints_timed/s),
    ]);
    await settled(user, second, { version: '15', container_id, upgrade_error: expect.any(String) });
    expect((await user.patch(first.path, {}, WAIT)).observed).not.toHaveProperty('error');
    await query(connection, 'DROP VIEW old_only');
  });

  longTest(
    'an upgrade that fails after its rehearsal leaves the old version with all its data',
    async () => {
      await underWrites(first, async () => {
        await user.patch(second.path, { version: '17' }, AT_ONCE);
        await eventually(async () =>
          (await user.get('/snapshots')).every((it) => it.status === 'AVAILABLE'),
        );
        await query(
          connection,
          'CREATE VIEW old_only AS SELECT checkpoints_timed FROM pg_stat_bgwriter',
        );
        const upgrade_error = expect.stringMatching(/Copying the data failed.*checkpoints_timed/s);
        await until(
          user,
          second.path,
          { version: '15', role: 'PRIMARY', observed: { error: upgrade_error } },
          LONG_WAIT,
        );
      });
      await query(connection, 'DROP VIEW old_only');
      await eventuallyHas(directly(connection), await notesOf(connection));
    },
  );

  test('15 becomes 17 under a writing client, with equal contents at the same address', async () => {
    await query(connection, SCHEMA);
    await user.post(`${second.path}/databases`, { name: 'blog' }, WAIT);
    await user.post(
      `${second.path}/roles`,
      { name: 'author', access: 'owner', database: 'blog' },
      WAIT,
    );
    await user.post(`${second.path}/roles`, { name: 'reader', access: 'read' }, WAIT);
    const [author, reader] = await Promise.all(
      ['author', 'reader'].map((role) => user.get(`${second.path}/connection?role=${role}`)),
    );
    await createNotes(author);
    await query(connection, 'REVOKE SELECT ON parts FROM reader');
    const contents = await query(connection, CONTENTS);

    await underWrites(first, async () => {
      expect(await user.patch(second.path, { version: 17 }, AT_ONCE)).toMatchObject({
        version: '15',
        pending_version: '17',
      });
      expect(refusal(await user.try.delete(second.path)).message).toMatch(/being upgraded/);
      await settled(
        user,
        second,
        { version: '17', server_version: expect.stringMatching(/ 17\./) },
        LONG_WAIT,
      );
    });
    expect(await user.get(second.path)).not.toHaveProperty('upgrade_error');
    expect(await query(connection, CONTENTS)).toBe(contents);
    await addNote(author, 1);
    expect(await query(reader, 'TABLE counted')).toBe('1');
    await expect(query(reader, 'TABLE parts')).rejects.toThrow(/denied/);
    await query(connection, 'CREATE EXTENSION vector');

    await settled(user, first, {
      is_streaming: true,
      server_version: expect.stringMatching(/ 17\./),
    });
    expect(await query(directly(connection), CONTENTS)).toBe(contents);
    const left = await runIn(await containerOf(cloud, user, second), 'ls /var/lib/postgresql/data');
    expect(left).not.toMatch(/former|upgraded|new/);
    const descriptions = (await user.get('/snapshots')).map((it) => it.description);
    expect(descriptions).toContain('Before the upgrade from 15 to 17');
    await remove(user, first, second);
  });
});

longTest('MySQL is resized by a restart, and then by a switchover', async () => {
  const db = await newDatabase(user, 'mysql');
  await createNotes(db.connection);
  const pool = async () =>
    Number(await query(db.connection, 'SELECT @@innodb_buffer_pool_size')) / MB;
  await underWrites(db, () => user.patch(db.path, { instance_type: 'basic-2' }, WAIT));
  expect(await memoryOf(db)).toBe(1024);
  expect(await pool()).toBeGreaterThan(330);

  const replica = await newReplica(user, db);
  await underWrites(db, () => user.patch(db.path, { instance_type: 'basic-1' }, WAIT));
  await settled(user, replica, { role: 'PRIMARY' });
  await settled(user, db, { is_streaming: true, instance_type: 'basic-1' });
  expect([await memoryOf(db), await memoryOf(replica)]).toEqual([512, 512]);
  expect(await pool()).toBeLessThan(200);
  expect((await refused(replica, { version: '11.4' })).message).toMatch(
    /only for dedicated postgres/,
  );
  await remove(user, db, replica);
});

describe('one database', () => {
  let owner, db;
  beforeEach(() => (user = owner ??= user));

  test('a restore takes over its address and its logins, and the source is kept', async () => {
    db = await newDatabase(user, 'postgres', { name: 'shop', pooling_enabled: others.length > 0 });
    await createNotes(db.connection);
    await addNote(db.connection, 1);
    await user.post(`${db.path}/roles`, { name: 'reader', access: 'read' }, WAIT);
    await query(db.connection, 'CREATE TABLE cards (n int); REVOKE SELECT ON cards FROM reader');
    const snapshot = await takeSnapshot(user, db);
    const reader = await user.get(`${db.path}/connection?role=reader`);
    await addNote(db.connection, 2);

    const order = { snapshot_id: snapshot.id, take_over_address: true };
    const copy = await provision(user, '/databases/restore', order);
    const { connection_string, private_connection_string } = db.connection;
    expect(copy.connection).toMatchObject({ connection_string, private_connection_string });
    expect([copy.dns_name, await notesOf(db.connection)]).toEqual(['shop', [1]]);
    await eventuallyHas(reader, [1]);
    await expect(query(reader, 'TABLE cards')).rejects.toThrow(/permission denied/);

    await settled(user, db, { status: 'STOPPED' });
    await user.post(`${db.path}/start`, undefined, WAIT);
    expect(await notesOf(await connectionOf(user, db))).toEqual([1, 2]);
    expect(await notesOf(db.connection)).toEqual([1]);
    db = { ...copy, source: db, order };
  });

  longTest(
    'a second restore takes the address from the first, and bindings follow it',
    async () => {
      const { source, order } = db;
      const group = await newGroup(user, { uses: [{ database: source.id }], desired_count: 1 });
      await addNote(db.connection, 3);
      const next = await provision(user, '/databases/restore', order);
      expect(await notesOf(source.connection)).toEqual([1]);
      await settled(user, db, { status: 'STOPPED' });
      const [member] = await eventually(async () => {
        const running = (await user.get('/instances')).filter(({ status }) => status === 'RUNNING');
        return running.length === 1 && running;
      });
      const { Config } = await cloud.docker.getContainer(member.container_id).inspect();
      expect(Config.Env).toContain(`DATABASE_URL=${next.connection.private_connection_string}`);
      for (const { path } of [next, db])
        expect(refusal(await user.try.delete(path)).message).toMatch(/scaling group/);
      await group.delete();
      await remove(user, db, source);
      db = next;
    },
  );

  test('its storage grows before it is full, as far as its quota and its cap allow', async () => {
    const fill = async (name, megabytes) =>
      runIn(
        await containerOf(cloud, user, db),
        `fallocate -l ${megabytes}M /var/lib/postgresql/data/${name}`,
      );
    expect((await refused(db, { allocated_storage: 3, max_allocated_storage: 2 })).message).toMatch(
      /at least its 3 GB/,
    );
    const { container_id } = await user.patch(db.path, { max_allocated_storage: 2 }, WAIT);
    await cloud.setQuota(user, { max_storage_gb: 1 });
    await fill('first', 740);
    await until(user, db.path, { status_reason: expect.stringMatching(/cannot grow.*quota/) });

    await cloud.setQuota(user, { max_storage_gb: 100 });
    await user.patch(db.path, { max_allocated_storage: 2 }, WAIT);
    await settled(user, db, { allocated_storage: 2, container_id });
    await fill('second', 950);
    await eventually(
      async () =>
        (await cloud.sql('SELECT 1 FROM datastores WHERE nearly_full_at_gb = 2')).length > 0,
    );
    await cloud.idle(
      (await cloud.sql('SELECT id FROM replica_sets WHERE primary_id = $1', [db.id]))[0].id,
    );
    expect((await eventsOf(cloud, db)).filter((it) => /GROWN|FULL/.test(it))).toEqual([
      'DATABASE_STORAGE_GROWN',
    ]);
    expect(await psql(db.connection.connection_string, 'TABLE notes')).toBe('1');
  });
});
