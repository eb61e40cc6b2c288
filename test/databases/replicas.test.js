import { query } from '../support/clients.js';
import {
  addNote,
  connectionOf,
  createNotes,
  directly,
  eventsOf,
  eventuallyHas,
  newDatabase,
  newReplica,
  notesOf,
  remove,
  settled,
} from '../support/databases.js';
import { eventually, longTest, refusal, until, useCloud, WAIT } from '../support/index.js';

const cloud = useCloud({ images: ['postgres17', 'mariadb'] });

let user;
beforeAll(async () => {
  user = await cloud.newUser();
});

const containerOf = async ({ path }) =>
  cloud.docker.getContainer((await user.get(path)).container_id);

async function runIn(store, script) {
  const exec = await (await containerOf(store)).exec({ Cmd: ['sh', '-c', script] });
  await exec.start({ Detach: true });
  await eventually(async () => (await exec.inspect()).ExitCode !== null);
}

const READ_ONLY = /read.only/;
const WAITING_COMMITS = {
  postgres: "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'SyncRep'",
  mysql: "SELECT count(*) FROM information_schema.processlist WHERE state LIKE '%semi-sync ACK%'",
};

describe.each(['postgres', 'mysql'])('%s', (engine) => {
  const connections = engine === 'mysql' ? 'SELECT @@max_user_connections' : 'SHOW max_connections';
  // One reconciler drives both, and the failover drill also covers both.
  const check = engine === 'mysql' ? longTest : test;
  let first, second, connection;

  check(
    'a replica has the rows and parameters of its primary, takes no write, and shows no lag',
    async () => {
      first = await newDatabase(user, engine, { parameters: { max_connections: 60 } });
      ({ connection } = first);
      await createNotes(connection);
      await addNote(connection, 1);
      second = await newReplica(user, first);
      await addNote(connection, 2);
      await eventuallyHas(second.connection, [1, 2]);
      await expect(addNote(second.connection, 9)).rejects.toThrow(READ_ONLY);
      const idle = { role: 'REPLICA', is_streaming: true, replication_lag_seconds: 0 };
      await settled(user, second, { ...idle, allocated_storage: 1 });

      await user.patch(first.path, { parameters: { max_connections: 50 } }, WAIT);
      expect(await query(second.connection, connections)).toBe('50');
      expect(await eventsOf(cloud, second)).not.toContain('DATABASE_REBUILDING');
      expect(refusal(await user.try.delete(first.path))).toMatchObject({ status: 409 });
    },
  );

  check('a switchover loses nothing, and the connection string follows it', async () => {
    await addNote(connection, 3);
    await user.post(`${second.path}/switchover`, {}, WAIT);
    await addNote(connection, 4);
    expect(await notesOf(directly(second.connection))).toEqual([1, 2, 3, 4]);
    await settled(user, first, { role: 'REPLICA', primary_id: second.id });
    await eventuallyHas(directly(connection), [1, 2, 3, 4]);
    await expect(addNote(directly(connection), 9)).rejects.toThrow(READ_ONLY);
    expect((await connectionOf(user, second)).connection_string).toBe(connection.connection_string);
  });

  check('a synchronous commit waits while no replica streams, and the API says so', async () => {
    await user.patch(second.path, { synchronous: true }, WAIT);
    await runIn(first, 'kill -STOP -1');
    await until(user, second.path, { status_reason: expect.stringMatching(/Commits wait/) });
    const writing = addNote(connection, 5);
    await eventually(async () =>
      expect(await query(connection, WAITING_COMMITS[engine])).toBe('1'),
    );
    await runIn(first, 'kill -CONT -1');
    await writing;
    await settled(user, first, { is_streaming: true });
    await settled(user, second);
  });

  check(
    'when a synchronous primary is killed a replica takes over, and the old one follows it',
    async () => {
      await addNote(connection, 6);
      await (await containerOf(second)).kill();
      await until(user, first.path, { role: 'PRIMARY', status: 'RUNNING' });
      expect(await notesOf(connection)).toEqual([1, 2, 3, 4, 5, 6]);
      await addNote(connection, 7);
      await settled(user, second, { role: 'REPLICA', is_streaming: true });
      await eventuallyHas(directly(second.connection), [1, 2, 3, 4, 5, 6, 7]);
      expect(await eventsOf(cloud, first)).toContain('DATABASE_FAILOVER');
    },
  );

  check('a promoted replica is a database of its own', async () => {
    await user.post(`${second.path}/promote`, undefined, WAIT);
    const own = await connectionOf(user, second);
    await addNote(own, 100);
    await addNote(connection, 8);
    expect((await notesOf(own)).slice(-2)).toEqual([7, 100]);
    expect((await notesOf(connection)).slice(-2)).toEqual([7, 8]);
    expect(refusal(await user.try.post(`${second.path}/promote`))).toMatchObject({ status: 400 });
    await remove(user, first, second);
  });
});

longTest('a replica that is far behind shows it, and is promoted only by force', async () => {
  const primary = await newDatabase(user, 'postgres');
  await createNotes(primary.connection);
  const replica = await newReplica(user, primary);
  const stopReceiver = `for p in /proc/[0-9]*; do grep -qa 'wal[r]eceiver' $p/cmdline && kill -STOP \${p#/proc/}; done`;
  await runIn(replica, stopReceiver);

  let written = 0;
  await eventually(
    async () => {
      await addNote(primary.connection, ++written);
      return (await user.get(replica.path)).replication_lag_seconds > 5.5;
    },
    { everyMs: 300 },
  );
  await (await containerOf(primary)).kill();
  await eventually(async () =>
    expect(await eventsOf(cloud, primary)).toContain('DATABASE_FAILOVER_ABANDONED'),
  );
  await settled(user, primary, { role: 'PRIMARY' });
  expect(await notesOf(primary.connection)).toHaveLength(written);

  await runIn(replica, stopReceiver.replace('STOP', 'CONT'));
  await settled(user, replica, { is_streaming: true, replication_lag_seconds: 0 });
  await runIn(primary, 'rm /var/lib/postgresql/data/live/global/pg_control');
  await user.post(`${primary.path}/stop`, undefined, WAIT);
  await user.post(`${primary.path}/start`, undefined, WAIT);
  expect(await user.get(primary.path)).toMatchObject({ status: 'FAILED' });
  await user.post(`${replica.path}/switchover`, { force: true }, WAIT);
  await addNote(primary.connection, ++written);
  await eventually(async () =>
    expect(await notesOf(directly(primary.connection))).toHaveLength(written),
  );
  await remove(user, primary, replica);
});
