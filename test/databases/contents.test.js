import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { query, redisCli } from '../support/clients.js';
import { fillMongodb, readMongodb } from '../support/contents/mongodb.js';
import { fillMysql, readMysql } from '../support/contents/mysql.js';
import { fillPostgres, readPostgres } from '../support/contents/postgres.js';
import { fillRedis, readRedis } from '../support/contents/redis.js';
import {
  containerOf,
  directly,
  newCache,
  newDatabase,
  newReplica,
  provision,
  remove,
  runIn,
  settled,
  takeSnapshot,
  verify,
} from '../support/databases.js';
import { eventually, longTest, useCloud, WAIT } from '../support/index.js';
import { hasMongodbImage, withMongodb } from '../support/mongodb.js';

/** mongodb.test.js has the short tests. */
const WITH_MONGODB = hasMongodbImage && process.env.CLOUDYARD_LONG_TESTS;

const cloud = useCloud({
  images: ['postgres17', 'mariadb', 'redis', ...(WITH_MONGODB ? ['mongodb'] : [])],
});

let user;
beforeAll(async () => {
  user = await cloud.newUser();
});

const byUrl = (use) => (connection) => use(connection.connection_string);

const ENGINES = {
  postgres: {
    fill: byUrl(fillPostgres),
    read: byUrl(readPostgres),
    change: (connection) => query(connection, 'UPDATE guarded SET n = n + 1'),
    compared: /1 backup manifest/,
    differing: /backup manifest/,
  },
  mysql: {
    fill: fillMysql,
    read: readMysql,
    change: (connection) => query(connection, 'UPDATE child SET n = n + 1, body = uuid()'),
    compared: /\d+ definition.*8 table checksum/,
    differing: /table checksum of child\./,
  },
  redis: {
    fill: byUrl(fillRedis),
    read: byUrl(readRedis),
    change: byUrl((url) => redisCli(url, 'del', 'integer')),
    compared: /1 file checksum.*2 key count/,
    differing: /key count/,
  },
  ...(WITH_MONGODB && {
    mongodb: {
      fill: fillMongodb,
      read: readMongodb,
      change: (connection) =>
        withMongodb(connection, (db) => db.collection('indexed').updateOne({}, { $inc: { a: 1 } })),
      compared: /10 collection checksum.*10 definition.*1 file checksum/,
      differing: /collection checksum of indexed/,
    },
  }),
};

/** The file of a snapshot that is small enough to have only one. */
async function fileOf({ id }) {
  const [{ blob }] = await cloud.sql('SELECT blob FROM snapshots WHERE id = $1', [id]);
  return cloud.data.file(`blobs/${blob.key}.0000000`);
}

/** As if the engine had handed over these bytes: the blob store finds nothing wrong with them. */
async function replaceBytes(snapshot, bytes) {
  writeFileSync(await fileOf(snapshot), bytes);
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  await cloud.sql('UPDATE snapshots SET blob = blob || $2, content_bytes = NULL WHERE id = $1', [
    snapshot.id,
    { sha256, sizeBytes: bytes.length },
  ]);
}

const forgetDigests = ({ id }) =>
  cloud.sql('UPDATE snapshots SET digests = NULL WHERE id = $1', [id]);

describe.each(Object.entries(ENGINES))('%s', (engine, { fill, read, change, ...findings }) => {
  const isCache = engine === 'redis';
  let source, snapshot;

  test('a restore has every type and kind of object exactly, and a password of its own', async () => {
    source = await (isCache ? newCache(user) : newDatabase(user, engine));
    await fill(source.connection);
    snapshot = await takeSnapshot(user, source);
    const route = isCache ? '/caches/restore' : '/databases/restore';
    const copy = await provision(user, route, { snapshot_id: snapshot.id });
    expect(await read(copy.connection)).toEqual(await read(source.connection));

    const borrowed = JSON.stringify(copy.connection).replaceAll(
      copy.connection.password,
      source.connection.password,
    );
    await expect(read(JSON.parse(borrowed))).rejects.toThrow(/denied|failed|closed|WRONGPASS/);
    await remove(user, copy);
  });

  // Only MySQL's is short, since it alone compares table by table.
  (engine === 'mysql' ? test : longTest)(
    'verifying says what it compared, and fails a snapshot that holds something else',
    async () => {
      expect(await verify(user, snapshot)).toMatchObject({
        status: 'PASSED',
        finding: expect.stringMatching(findings.compared),
      });
      await change(source.connection);
      const later = await takeSnapshot(user, source);
      await replaceBytes(later, readFileSync(await fileOf(snapshot)));
      expect(await verify(user, later)).toMatchObject({
        status: 'FAILED',
        finding: expect.stringMatching(findings.differing),
      });
    },
  );

  if (engine === 'postgres') {
    longTest('verifying finds one changed byte in a file of a PostgreSQL snapshot', async () => {
      const tar = gunzipSync(readFileSync(await fileOf(snapshot)));
      tar[tar.indexOf("It's a comment")] ^= 1;
      await replaceBytes(snapshot, gzipSync(tar));
      expect(await verify(user, snapshot)).toMatchObject({
        status: 'FAILED',
        finding: expect.stringMatching(/checksum mismatch/),
      });
    });
  }

  if (isCache) {
    afterAll(() => source && remove(user, source));
    return;
  }

  test('so has a new replica, also after a switchover', async () => {
    const replica = await newReplica(user, source);
    await change(source.connection);
    const contents = await read(source.connection);
    await eventually(async () => expect(await read(replica.connection)).toEqual(contents));

    await user.post(`${replica.path}/switchover`, {}, WAIT);
    expect(await read(source.connection)).toEqual(contents);
    await settled(user, source, { role: 'REPLICA', is_streaming: true });
    expect(await read(directly(source.connection))).toEqual(contents);
    await remove(user, source, replica);
  });
});

longTest('a MySQL snapshot that is an SQL dump still verifies and restores', async () => {
  const db = await newDatabase(user, 'mysql', { name: 'legacy' });
  const snapshot = await takeSnapshot(user, db);
  const dump = readFileSync(new URL('mysql-snapshot.sql', import.meta.url));
  await replaceBytes(snapshot, gzipSync(dump));
  await forgetDigests(snapshot);
  expect(await verify(user, snapshot)).toMatchObject({
    status: 'PASSED',
    finding: expect.stringMatching(/2 table.*Nothing was recorded/),
  });
  const copy = await provision(user, '/databases/restore', { snapshot_id: snapshot.id });
  const everything = 'SELECT n, label FROM listed; SELECT count(*) FROM aging FOR SYSTEM_TIME ALL';
  expect(await query(copy.connection, everything)).toBe('1\té\n2');
  await remove(user, db, copy);
});

longTest('MySQL snapshots verify while tables are written, altered and swapped', async () => {
  const db = await newDatabase(user, 'mysql');
  const tables = ['still', 'busy', 'altered', 'one', 'other'];
  const create = (table, n) => `CREATE TABLE ${table} AS SELECT ${n} AS n`;
  await query(db.connection, tables.map(create).join(';'));
  const churn = `INSERT INTO busy VALUES (1); DELETE FROM busy; ALTER TABLE altered ADD m int DEFAULT 1;
    RENAME TABLE one TO spare, other TO one, spare TO other; CREATE PROCEDURE brief() DO 1;
    ALTER TABLE altered DROP m; DROP PROCEDURE brief;`;
  for (let round = 0; round < 3; round++) {
    let snapshot;
    const taking = user.post(`${db.path}/snapshots`, {}, WAIT).then((it) => (snapshot = it));
    await eventually(() => query(db.connection, churn.repeat(5)).then(() => Boolean(snapshot)), {
      everyMs: 0,
    });
    await taking;
    expect(await verify(user, snapshot)).toMatchObject({
      status: 'PASSED',
      finding: expect.stringMatching(/5 table.* [2-5] table checksum/),
    });
  }

  await query(
    db.connection,
    'CREATE TABLE lost (n int) PARTITION BY HASH (n) (PARTITION p ENGINE MEMORY)',
  );
  expect(await user.post(`${db.path}/snapshots`, {}, WAIT)).toMatchObject({
    status: 'ERROR',
    status_reason: expect.stringMatching(/only in memory.*lost/),
  });
  await remove(user, db);
});

longTest('a copy of a MySQL primary goes to nobody who lacks the system password', async () => {
  const db = await newDatabase(user, 'mysql');
  const replica = await newReplica(user, db);
  const container = await containerOf(cloud, user, db);
  const guess = `exec 3<>/dev/tcp/127.0.0.1/3307; read -r challenge <&3
    sha256sum <<<"$challenge ${db.connection.password}" >&3; echo "\${#challenge} $(wc -c <&3)"`;
  expect(await runIn(container, guess)).toBe('44 0');
  await eventually(async () => {
    const names = (await cloud.containers(db.id)).flatMap(({ Names }) => Names);
    expect(names.join()).not.toContain('copy-server');
  });
  await remove(user, replica, db);
});

longTest('an encrypted MySQL database is cloned and replicated', async () => {
  const db = await newDatabase(user, 'mysql', { name: 'a "b" é', kms_key_id: 'master' });
  await fillMysql(db.connection);
  const copies = [await provision(user, `${db.path}/clone`), await newReplica(user, db)];
  for (const { connection, encrypted_volume: isEncrypted } of copies) {
    expect([isEncrypted, await readMysql(connection)]).toEqual([
      true,
      await readMysql(db.connection),
    ]);
  }
  await remove(user, ...copies, db);
});

longTest(
  'unlogged tables that PostgreSQL already had reach a snapshot and a switchover',
  async () => {
    const db = await newDatabase(user, 'postgres', { name: 'older' });
    const container = await containerOf(cloud, user, db);
    const addUnlogged = (table) =>
      runIn(
        container,
        `psql -h /tmp -U postgres older -c "SET session_replication_role = replica; SET ROLE cloud_user;
      CREATE UNLOGGED TABLE ${table} (n serial PRIMARY KEY); INSERT INTO ${table} DEFAULT VALUES;
      CREATE UNLOGGED TABLE ${table}_child AS TABLE ${table};
      ALTER TABLE ${table}_child ADD FOREIGN KEY (n) REFERENCES ${table}"`,
      );
    await addUnlogged('first');
    const clone = await provision(user, `${db.path}/clone`);
    expect(await query(clone.connection, 'TABLE first_child')).toBe('1');

    const replica = await newReplica(user, db);
    await addUnlogged('second');
    await user.post(`${replica.path}/switchover`, {}, WAIT);
    expect(await query(directly(replica.connection), 'TABLE second_child')).toBe('1');
    // What keeps tables logged must not be in a tenant's own dump, which only a superuser could then load.
    const dump = await runIn(
      await containerOf(cloud, user, replica),
      'pg_dump -h /tmp -U postgres --schema-only older',
    );
    expect(dump).not.toMatch(/cloudyard/i);
    await remove(user, clone, db, replica);
  },
);
