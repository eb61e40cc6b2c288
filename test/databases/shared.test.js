import { once } from 'node:events';
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import pg from 'pg';
import { psql, redisCli } from '../support/clients.js';
import { keepLoggingIn } from '../support/crash-scenarios/shared.js';
import { assertGone } from '../support/crash-sweep.js';
import { eventually, refusal, times, until, useCloud, WAIT } from '../support/index.js';
import {
  connected,
  KINDS,
  namesOnServers,
  newName,
  newShare,
  poolFilled,
  requestFor,
  sqlAt,
  survey,
} from '../support/shared.js';

const REFUSED_LOGIN = /authentication failed|WRONGPASS/;
const [MB, GB] = [2 ** 20, 2 ** 30];

const cloud = useCloud({
  roles: ['api', 'worker'],
  docker: false,
  shared: ['postgres', 'redis'],
  env: { CLOUDYARD_SHARED_POOL: '2' },
});
let user, stranger;
beforeAll(async () => ([user, stranger] = await times(2, () => cloud.newUser())));

const change = (share, verb, body) => user.post(`${share.path}/${verb}`, body, WAIT);
const restore = (kind, { id }) =>
  user.post(`${KINDS[kind].path}/restore`, { name: newName(), snapshot_id: id }, WAIT);

/** Resolves to the share once a survey has made it so. */
const surveyed = (share, expected) =>
  survey(cloud).then(() => until(user, share.path, expected, { withinMs: 20_000 }));

describe.each(Object.keys(KINDS))('a shared %s', (kind) => {
  const { path, write, read } = KINDS[kind];

  test('keeps what its client wrote through a stop, a start, a snapshot and a restore', async () => {
    const share = await newShare(user, kind);
    expect(share).toMatchObject({ status: 'RUNNING', tier: 'shared', connection_limit: 20 });
    await write(share, 'first');

    await change(share, 'stop');
    expect((await user.get(share.path)).status).toBe('STOPPED');
    await expect(read(share)).rejects.toThrow(REFUSED_LOGIN);
    await change(share, 'start');
    expect(await read(share)).toBe('first');

    const snapshot = await change(share, 'snapshots', {});
    await write(share, 'second');
    await user.delete(share.path, undefined, WAIT);
    await expect(read(share)).rejects.toThrow(REFUSED_LOGIN);
    expect(await namesOnServers(cloud, share)).toEqual([]);

    const copy = await connected(user, kind, await restore(kind, snapshot));
    expect([copy.status, await read(copy)]).toEqual(['RUNNING', 'first']);
    await write(copy, 'its own');

    const { verification } = await user.post(`/snapshots/${snapshot.id}/verify`, undefined, WAIT);
    expect(verification).toMatchObject({
      status: 'PASSED',
      finding: expect.stringMatching(
        /^It holds 1 (key|table with 1 row)\. .* match what was recorded/,
      ),
    });
    const scratch = { username: `cy_${snapshot.id.replaceAll('-', '')}` };
    expect(await namesOnServers(cloud, scratch)).toEqual([]);
    await user.delete(`/snapshots/${snapshot.id}`, undefined, WAIT);
    await assertGone(cloud, user, '/snapshots', snapshot.id);
    await assertGone(cloud, user, path, share.id);
  });

  test('takes the password that the API gives at every moment of a rotation', async () => {
    const old = await newShare(user, kind);
    await write(old, 'kept');
    const failures = keepLoggingIn(user, kind, old);
    await change(old, 'rotate-credentials');
    expect(await failures()).toEqual([]);
    const now = await connected(user, kind, old);
    expect([now.username, await read(now)]).toEqual([old.username, 'kept']);
    await expect(read(old)).rejects.toThrow(REFUSED_LOGIN);
  });

  test('is FAILED, and holds nothing, when restored from a damaged snapshot', async () => {
    const share = await newShare(user, kind);
    await write(share, 'kept');
    const snapshot = await change(share, 'snapshots', {});
    const folder = cloud.data.file('blobs', 'snapshots', snapshot.id);
    const part = join(
      folder,
      readdirSync(folder).find((name) => name.endsWith('.0000000')),
    );
    writeFileSync(part, readFileSync(part).fill(7, 20, 30));

    const copy = await restore(kind, snapshot);
    expect(copy).toMatchObject({
      status: 'FAILED',
      status_reason: expect.stringMatching(/is damaged: its checksum/),
    });
    expect((await user.try.get(`${path}/${copy.id}/connection`)).status).toBe(409);
    expect([await namesOnServers(cloud, copy), await read(share)]).toEqual([[], 'kept']);
    await user.delete(`${path}/${copy.id}`, undefined, WAIT);
    await assertGone(cloud, user, path, copy.id);
  });
});

test("a tenant cannot connect to another's database, or lift the limits of its own", async () => {
  const [own, other] = await Promise.all([user, stranger].map((who) => newShare(who, 'database')));
  for (const database of [other.database, 'postgres', 'template1']) {
    const url = own.connection_string.replace(/\w+$/, database);
    await expect(psql(url, 'SELECT 1')).rejects.toThrow(/permission denied for database/);
  }
  for (const sql of [
    `SET ROLE ${other.username}`,
    `DROP DATABASE ${other.database}`,
    'CREATE DATABASE more',
    `ALTER ROLE ${own.username} CONNECTION LIMIT -1`,
    `ALTER DATABASE ${own.database} CONNECTION LIMIT -1`,
  ]) {
    await expect(sqlAt(own.connection_string, sql)).rejects.toMatchObject({ code: '42501' });
  }
});

test('a password that a tenant has set itself is put back', async () => {
  const share = await newShare(user, 'database');
  await sqlAt(share.connection_string, `ALTER ROLE CURRENT_USER PASSWORD 'my own'`);
  const lookAgain = `UPDATE job_executions SET due_at = now(), nudged = true
                     WHERE resource_id = (SELECT set_id FROM datastores WHERE id = $1)`;
  await cloud.sql(lookAgain, [share.id]);
  await eventually(async () => expect(await psql(share.connection_string, 'SELECT 1')).toBe('1'));
});

test("a tenant cannot read, list, flush or listen to another's cache", async () => {
  const [own, other] = await Promise.all([user, stranger].map((who) => newShare(who, 'cache')));
  for (const cache of [own, other]) await KINDS.cache.write(cache, 'kept');
  const [key, theirs] = [own, other].map(({ key_prefix }) => `${key_prefix}key`);
  const client = new Redis(own.connection_string, { enableReadyCheck: false });
  try {
    for (const command of [
      ...[`GET ${theirs}`, `SET bare 1`, `RENAME ${key} ${theirs}`, `SORT ${key} GET ${theirs}`],
      ...['KEYS *', 'SCAN 0', 'RANDOMKEY', 'DBSIZE', 'FLUSHDB', 'FLUSHALL', 'EVAL return 0'],
      ...[`PUBLISH ${theirs} hello`, `SPUBLISH ${theirs} hello`, 'PUBSUB CHANNELS', 'CLIENT LIST'],
      ...['SELECT 1', `COPY ${key} ${key} DB 1`, `MOVE ${key} 1`, 'CONFIG GET *', 'ACL LIST'],
    ]) {
      await expect(client.call(...command.split(' '))).rejects.toThrow(/^NOPERM/);
    }
    await expect(client.psubscribe('*')).rejects.toThrow(/^NOPERM/);

    // The connections of earlier commands may not have closed yet.
    const stats = await until(user, `${own.path}/stats`, { connected_clients: 1 });
    expect(stats).toMatchObject({ total_keys: 1, max_memory_bytes: 16 * MB });
    expect(stats.used_memory_bytes).toBeGreaterThan(0);

    await client.select(0);
    await client.psubscribe(`${own.key_prefix}*`);
    const heard = once(client, 'pmessage');
    await redisCli(own.connection_string, 'PUBLISH', key, 'hello');
    expect(await heard).toEqual([`${own.key_prefix}*`, key, 'hello']);
  } finally {
    client.disconnect();
  }
  await change(own, 'flush');
  expect([await KINDS.cache.read(own), await KINDS.cache.read(other)]).toEqual(['', 'kept']);
});

test("a clone has its source's data, and no code of the tenant's has run as an admin", async () => {
  const source = await newShare(user, 'database');
  await psql(
    source.connection_string,
    `CREATE EXTENSION pgcrypto;
     CREATE FUNCTION who(int) RETURNS text IMMUTABLE LANGUAGE plpgsql AS $$ BEGIN
       ASSERT NOT (SELECT bool_or(rolsuper) FROM pg_roles WHERE rolname IN (session_user, current_user));
       RETURN session_user; END $$;
     CREATE TABLE who (a int, name text GENERATED ALWAYS AS (who(a)) STORED); INSERT INTO who VALUES (1);
     CREATE MATERIALIZED VIEW indexed AS SELECT 1 AS a; CREATE INDEX ON indexed (who(a));
     CREATE SCHEMA "my-app"; CREATE TABLE "my-app".guarded AS SELECT 'hidden' AS a;
     ALTER TABLE "my-app".guarded ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY`,
  );
  const clone = await connected(
    user,
    'database',
    await change(source, 'clone', { name: 'a-copy' }),
  );
  const sql = `ALTER TABLE "my-app".guarded DISABLE ROW LEVEL SECURITY;
               SELECT guarded.a, length(gen_random_bytes(4)), who.name FROM "my-app".guarded, who`;
  expect(await psql(clone.connection_string, sql)).toBe(`hidden|4|${clone.username}_agent`);
});

test("a cache's snapshot keeps every type, binary names and expiry", async () => {
  const open = ({ connection_string: url, key_prefix: keyPrefix }) =>
    new Redis(url, { keyPrefix, enableReadyCheck: false });
  const source = await newShare(user, 'cache');
  const name = Buffer.of(0, 255);
  const large = 'x'.repeat(1e6);
  const writer = open(source);
  await Promise.all([
    ...[writer.set(name, large), writer.set('brief', 1, 'PXAT', 4e12), writer.hset('h', 'a', 1)],
    ...[
      writer.zadd('z', 2, 'b'),
      writer.xadd('x', '1-1', 'c', 3),
      times(1200, (n) => writer.rpush(`${n}`, n)),
    ],
  ]).finally(() => writer.disconnect());

  const copy = await connected(
    user,
    'cache',
    await restore('cache', await change(source, 'snapshots', {})),
  );
  const reader = open(copy);
  const found = await Promise.all([
    ...[reader.get(name), reader.pexpiretime('brief'), reader.ttl('h'), reader.hget('h', 'a')],
    ...[reader.zrank('z', 'b'), reader.xlen('x'), reader.lindex('1199', 0)],
  ]).finally(() => reader.disconnect());
  expect(found).toEqual([large, 4e12, -1, '1', 0, 1, '1199']);
  expect((await user.get(`${copy.path}/stats`)).total_keys).toBe(1205);
});

test('a database takes 20 connections, and can be rotated and copied while they are open', async () => {
  const share = await newShare(user, 'database');
  await cloud.idle(
    (await cloud.sql('SELECT set_id FROM datastores WHERE id = $1', [share.id]))[0].set_id,
  );
  // A worker's own try of the login may not have closed yet.
  const clients = await times(20, () =>
    eventually(async () => {
      const client = new pg.Client(share.connection_string);
      return client.connect().then(() => client);
    }),
  );
  try {
    await expect(psql(share.connection_string, 'SELECT 1')).rejects.toThrow(/too many connections/);
    expect((await change(share, 'rotate-credentials')).message).toMatch(/is changed/);
    expect((await change(share, 'snapshots', {})).status).toBe('AVAILABLE');
    expect((await clients[0].query('SELECT 1 AS one')).rows).toEqual([{ one: 1 }]);
  } finally {
    await Promise.all(clients.map((client) => client.end()));
  }
});

test('a database over its storage is read-only, and far over it takes no login, until that is raised', async () => {
  const share = await newShare(user, 'database');
  const { write, read } = KINDS.database;
  await write(share, 'kept');
  // The server adds up the files of a database's folder, so a sparse one stands in for data.
  const oid = await psql(
    share.connection_string,
    'SELECT oid FROM pg_database WHERE datname = current_database()',
  );
  const ballast = cloud.data.file('shared-postgres', 'base', oid, 'ballast');
  writeFileSync(ballast, '');

  truncateSync(ballast, GB);
  const full = await surveyed(share, {
    status: 'RUNNING',
    status_reason: expect.stringMatching(/read-only/),
  });
  expect(full.used_bytes).toBeGreaterThan(GB);
  await expect(write(share, 'more')).rejects.toThrow(/read-only transaction/);
  expect(await read(share)).toBe('kept');

  truncateSync(ballast, 2 * GB);
  await surveyed(share, {
    status: 'FAILED',
    status_reason: expect.stringMatching(/twice its 1 GB/),
  });
  await expect(read(share)).rejects.toThrow(REFUSED_LOGIN);

  expect(await user.patch(share.path, { allocated_storage: 3 }, WAIT)).toMatchObject({
    status: 'RUNNING',
    status_reason: '',
    allocated_storage: 3,
  });
  await write(share, 'more');
  expect(await read(share)).toBe('more');
});

test('a cache over its memory takes only reads and deletes, and loses connections past 20', async () => {
  const share = await newShare(user, 'cache', { memory_mb: 8 });
  const { write } = KINDS.cache;
  const cli = (verb, ...more) =>
    redisCli(share.connection_string, verb, `${share.key_prefix}big`, ...more);
  await cli('SETRANGE', '9000000', 'x');
  await surveyed(share, { status_reason: expect.stringMatching(/more than its 8 MB/) });
  await expect(write(share, 'more')).rejects.toThrow(/NOPERM/);
  expect([await cli('STRLEN'), await cli('DEL')]).toEqual(['9000001', '1']);
  await surveyed(share, { status_reason: '', used_bytes: 0 });
  expect(await write(share, 'more')).toBe('OK');

  const options = { enableReadyCheck: false, retryStrategy: null };
  const clients = await times(22, () => new Redis(share.connection_string, options));
  try {
    // A survey may end two before they are answered.
    await Promise.allSettled(clients.map((client) => client.ping()));
    await survey(cloud);
    await eventually(() => clients.filter(({ status }) => status === 'ready').length === 20);
  } finally {
    for (const client of clients) client.disconnect();
  }
});

test('a scheduled snapshot is taken when its time has come', async () => {
  const share = await newShare(user, 'cache', { backup_schedule: '0 3 1 1 *' });
  await cloud.sql('UPDATE replica_sets SET next_backup_at = now() WHERE primary_id = $1', [
    share.id,
  ]);
  await cloud.sql(`UPDATE job_executions SET due_at = now(), nudged = true WHERE kind = 'backups'`);
  await until(user, share.path, { last_backup_at: expect.any(String) });
  expect(await user.get(`${share.path}/snapshots`)).toMatchObject([
    { description: 'Scheduled', status: 'AVAILABLE' },
  ]);
});

test("a burst of one tenant's changes waits its turn, and leaves connections for the others", async () => {
  const crowd = await cloud.newUser();
  const holder = new pg.Client(cloud.postgres.url);
  await holder.connect();
  await holder.query('BEGIN');
  await holder.query('SELECT FROM tenants WHERE id = $1 FOR UPDATE', [crowd.tenantId]);
  const burst = times(15, () => newShare(crowd, 'cache'));
  try {
    const waiting = `SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'`;
    await eventually(async () => (await cloud.sql(waiting)).length >= 5);
    expect(await user.get('/database-engines')).toContainEqual(
      expect.objectContaining({ tier: 'shared', product: 'Redis' }),
    );
    expect(await cloud.sql(waiting)).toHaveLength(5);
  } finally {
    await holder.end();
  }
  expect(new Set((await burst).map(({ key_prefix }) => key_prefix)).size).toBe(15);
});

test('what has a ttl_seconds is removed after it', async () => {
  const share = await user.post('/databases', requestFor('database', { ttl_seconds: 1 }));
  await assertGone(cloud, user, '/databases', share.id);
  expect(Date.now()).toBeGreaterThanOrEqual(Date.parse(share.expires_at));
  expect(await namesOnServers(cloud, share)).toEqual([]);
});

test('what the tier lacks, or what is past its limits, is refused and takes nothing from the pool', async () => {
  const { name, path } = await newShare(user, 'database');
  await poolFilled(cloud, 4);
  const shares = () => cloud.sql('SELECT id, set_id FROM shares ORDER BY id');
  const before = await shares();
  for (const [kind, fields, status, message] of [
    ['database', { vpc_id: 'default' }, 400, /vpc_id cannot be had in the shared tier/],
    ['database', { kms_key_id: 'master' }, 400, /kms_key_id cannot be had/],
    ['database', { engine: 'mysql' }, 400, /the shared tier has postgres \d+ .*redis/],
    ['database', { version: '9' }, 400, /version cannot be "9"/],
    ['database', { allocated_storage: 101 }, 400, /at most 100 in the shared tier, not 101/],
    ['database', { name }, 409, /Another database is named/],
    ['cache', { persistence: true }, 400, /persistence cannot be had/],
    ['cache', { memory_mb: 1025 }, 400, /at most 1024/],
  ]) {
    const response = await user.try.post(KINDS[kind].path, requestFor(kind, fields));
    expect(refusal(response)).toMatchObject({ status, message: expect.stringMatching(message) });
  }
  expect((await user.try.patch(path, { pooling_enabled: true })).status).toBe(400);
  expect((await user.try.post(`${path}/replicas`, { name: 'replica' })).status).toBe(400);
  await cloud.setQuota(stranger, { max_storage_gb: 0 });
  expect(refusal(await stranger.try.post('/databases', requestFor('database'))).type).toBe(
    'QUOTA_EXCEEDED',
  );
  expect(await shares()).toEqual(before);
});

test('a cache says so while its server is away, and its login comes back with the server', async () => {
  const share = await newShare(user, 'cache');
  await cloud.shared.redis.stop();
  await until(user, share.path, {
    status: 'STARTING',
    status_reason: expect.stringMatching(/shared server local cannot be used/),
  });
  await cloud.shared.redis.start();
  await until(user, share.path, { status: 'RUNNING', status_reason: '' });
  expect(await KINDS.cache.write(share, 'back')).toBe('OK');
  expect(await KINDS.cache.write(await newShare(user, 'cache'), 'new')).toBe('OK');
});

test('a database that has gone from its server is FAILED, and is not made again empty', async () => {
  const share = await newShare(user, 'database');
  await sqlAt(cloud.shared.postgres.url, `DROP DATABASE ${share.database} WITH (FORCE)`);
  await surveyed(share, { status: 'FAILED', status_reason: expect.stringMatching(/data is gone/) });
  await user.delete(share.path, undefined, WAIT);
  expect(await namesOnServers(cloud, share)).toEqual([]);

  const unknown = `cy_${'0'.repeat(32)}`;
  await sqlAt(cloud.shared.postgres.url, `CREATE ROLE ${share.username}; CREATE ROLE ${unknown}`);
  await survey(cloud);
  await eventually(async () => expect(await namesOnServers(cloud, share)).toEqual([]));
  expect(await namesOnServers(cloud, { username: unknown })).toEqual([unknown]);
});

test('the api hands out the pool with no worker, and those past it are made once one is back', async () => {
  await poolFilled(cloud, 4);
  await cloud.workers[0].kill('SIGTERM');
  const answers = await times(5, () =>
    user.post('/databases', requestFor('database'), { Prefer: 'wait=0' }),
  );
  const ready = answers.filter(({ status }) => status === 'RUNNING');
  expect(ready).toHaveLength(2);
  await KINDS.database.write(await connected(user, 'database', ready[0]), 'at once');

  await cloud.spawn('worker');
  const names = await times(5, async (n) => {
    const running = await until(user, `/databases/${answers[n].id}`, { status: 'RUNNING' });
    const { connection_string: url } = await connected(user, 'database', running);
    return (await sqlAt(url, 'SELECT current_database() AS name'))[0].name;
  });
  expect(new Set(names).size).toBe(5);
  await poolFilled(cloud, 4);
});

test('no log holds a password', async () => {
  const logs = [
    ...cloud.processes.flatMap(({ output }) => output),
    ...['shared-postgres', 'shared-redis'].map((name) =>
      readFileSync(cloud.data.log(name), 'utf8'),
    ),
  ].join('\n');
  expect(logs).toContain('shared server');
  expect(logs).not.toMatch(/[\da-f]{48}/);
});
