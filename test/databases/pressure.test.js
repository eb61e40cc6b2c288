import { Redis } from 'ioredis';
import { randomBytes } from 'node:crypto';
import { query } from '../support/clients.js';
import {
  addNote,
  containerOf,
  createNotes,
  directly,
  eventuallyHas,
  newCache,
  newDatabase,
  newReplica,
  notesOf,
  remove,
  runIn,
  settled,
  takeSnapshot,
  verify,
} from '../support/databases.js';
import { eventually, longTest, until, useLongCloud, WAIT } from '../support/index.js';

const cloud = useLongCloud({
  roles: ['api', 'worker'],
  images: ['postgres17', 'mariadb', 'redis'],
});
const PATIENT = { withinMs: 90_000 };
const FULL = /max_user_connections|too many|slots are reserved/i;

async function withoutWorkers(work) {
  await Promise.all(cloud.workers.map((worker) => worker.kill()));
  try {
    await work();
  } finally {
    await cloud.spawn('worker');
  }
}

/**
 * A synchronous database that has just failed over to its only replica. The former primary's
 * server is kept from joining until `resume`.
 */
async function failedOver(user, engine) {
  const former = await newDatabase(user, engine, { parameters: { max_connections: 10 } });
  await createNotes(former.connection);
  const primary = await newReplica(user, former);
  await user.patch(former.path, { synchronous: true }, WAIT);
  const container = await containerOf(cloud, user, former);
  const data = engine === 'mysql' ? '/var/lib/mysql' : '/var/lib/postgresql/data';
  // A copy begins by removing this directory, and cannot while it is read-only.
  await runIn(container, `mkdir -p ${data}/new/held/up && chmod 500 ${data}/new/held`);
  await container.kill();
  await until(user, primary.path, { role: 'PRIMARY', status: 'RUNNING' });
  const resume = () =>
    eventually(() =>
      runIn(
        cloud.docker.getContainer(`cloudyard-database.server-${former.id}`),
        `chmod 700 ${data}/new/held`,
      ),
    );
  return { former, primary, connection: former.connection, resume };
}

describe.each(['mysql', 'postgres'])('%s', (engine) => {
  longTest('waiting commits that take every connection keep out no replica or backup', async () => {
    const user = await cloud.newUser();
    const { former, primary, connection, resume } = await failedOver(user, engine);
    const written = [];
    const writes = [];
    let refusal = '';
    await eventually(() => {
      const n = writes.length;
      const write = addNote(connection, n, { timeoutMs: PATIENT.withinMs });
      writes.push(
        write.then(
          () => written.push(n),
          (error) => (refusal = error.message),
        ),
      );
      return FULL.test(refusal);
    });
    const snapshot = await takeSnapshot(user, primary);
    expect(written).toEqual([]);

    // A change makes the worker try the tenant's login, for which there is no room either.
    await user.patch(primary.path, { allocated_storage: 2 });
    await resume();
    await Promise.all(writes);
    expect(written.length).toBeGreaterThanOrEqual(engine === 'mysql' ? 10 : 7);
    await settled(user, former, { is_streaming: true });
    await eventuallyHas(
      directly(connection),
      written.sort((a, b) => a - b),
    );
    expect(await verify(user, snapshot)).toMatchObject({ status: 'PASSED' });
    await remove(user, former, primary);
  });
});

longTest(
  'a MySQL schema change that waits for a replica does not keep it from being copied',
  async () => {
    const user = await cloud.newUser();
    const { former, primary, connection, resume } = await failedOver(user, 'mysql');
    const outcomeOf = (sql) =>
      query(connection, sql, { timeoutMs: PATIENT.withinMs }).then(() => 'acknowledged', String);
    const outcomes = [
      outcomeOf('CREATE TABLE later (n int)'),
      outcomeOf('INSERT INTO notes VALUES (1)'),
    ];
    const waiting =
      "SELECT count(*) FROM information_schema.processlist WHERE info RLIKE '^(CREATE|INSERT)'";
    await eventually(async () => expect(await query(connection, waiting)).toBe('2'));

    await resume();
    await settled(user, former, { is_streaming: true }, PATIENT);
    const lost = expect.stringMatching(/Lost connection/);
    expect(await Promise.all(outcomes)).toEqual([lost, lost]);
    await query(connection, 'INSERT INTO later VALUES (1); INSERT INTO notes VALUES (2)');
    await eventuallyHas(directly(connection), await notesOf(connection));
    await remove(user, former, primary);
  },
);

longTest('MySQL trims its binary log while no worker runs', async () => {
  const user = await cloud.newUser();
  const db = await newDatabase(user, 'mysql');
  const container = await containerOf(cloud, user, db);
  await query(
    db.connection,
    "CREATE TABLE big AS SELECT CAST('' AS BINARY) AS b; ALTER TABLE big MODIFY b longblob",
  );
  await withoutWorkers(async () => {
    for (let n = 0; n < 16; n++)
      await query(db.connection, `UPDATE big SET b = repeat('${n % 10}', 8e6)`);
    await eventually(async () => {
      const logs = (await runIn(container, 'cd /var/lib/mysql/live; echo binlog.0*')).split(' ');
      expect(logs).not.toContain('binlog.000001');
      expect(logs).toHaveLength(4);
    });
  });
  await remove(user, db);
});

longTest('a primary that is cut off stops itself, even if its guard was killed', async () => {
  const user = await cloud.newUser();
  const db = await newDatabase(user, 'postgres');
  const container = await containerOf(cloud, user, db);
  // Its own address on a closed port stands for a replica that it cannot reach.
  const cutOff = "printf 'WITNESSES=127.0.0.1\\nPORT=1\\n' >>/etc/cloudyard/plan";
  const killGuard = `for p in /proc/[0-9]*; do
    if grep -qa 'server.sh.guar[d]' $p/cmdline; then kill -KILL \${p#/proc/} && echo killed; fi; done 2>/dev/null`;
  await withoutWorkers(async () => {
    await runIn(container, cutOff, { User: 'root' });
    await runIn(container, 'bash /etc/cloudyard/server.sh settle 1');
    await eventually(async () => expect(await runIn(container, killGuard)).toContain('killed'));
    await eventually(() => expect(query(db.connection, 'SELECT 1')).rejects.toThrow());
    expect(String(await container.logs({ stderr: true }))).toContain(
      'stops so that one can take over',
    );
  });
  await remove(user, db);
});

longTest('a full persistent cache has room to rewrite its append-only file', async () => {
  const user = await cloud.newUser();
  // Three times this is all of its volume, as three times 1024 is.
  const memoryMb = 341;
  const cache = await newCache(user, { memory_mb: memoryMb, persistence: true });
  const client = new Redis(cache.connection.connection_string);
  const persistence = async (field) =>
    new RegExp(`^${field}:(\\w+)`, 'm').exec(await client.info('persistence'))[1];
  // Incompressible, and of a size that wastes little of Redis's memory.
  const value = randomBytes(2 ** 18 - 64);
  try {
    for (let writtenMb = 0; writtenMb < 4 * memoryMb; writtenMb += 16) {
      await Promise.all(
        Array.from({ length: 64 }, (_, n) => client.set(`${writtenMb} ${n}`, value)),
      );
      await eventually(async () => (await persistence('aof_rewrite_in_progress')) === '0', PATIENT);
      expect(await persistence('aof_last_bgrewrite_status')).toBe('ok');
    }
    expect(Number(await persistence('aof_base_size'))).toBeGreaterThan(memoryMb * 2 ** 20 * 0.8);
  } finally {
    client.disconnect();
  }
  await remove(user, cache);
});
