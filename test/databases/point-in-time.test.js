// Restores to a time, across each way in which a primary changes.
import { query } from '../support/clients.js';
import {
  addNote,
  containerOf,
  createNotes,
  eventsOf,
  eventuallyHas,
  directly,
  newDatabase,
  newName,
  newReplica,
  notesOf,
  provision,
  remove,
  settled,
  takeSnapshot,
} from '../support/databases.js';
import { asSuperuser, inServer } from '../support/dumps.js';
import { eventually, longTest, refusal, until, useCloud, WAIT } from '../support/index.js';

const others = process.env.CLOUDYARD_LONG_TESTS ? ['mariadb'] : [];
const cloud = useCloud({ images: ['postgres17', ...others] });
const YEARLY = { backup_schedule: '0 0 29 2 *' };
const LONG_WAIT = { withinMs: 90_000 };

const ENGINES = {
  postgres: {
    resolutionMs: 1,
    slowNote: (n) => `INSERT INTO notes SELECT ${n} FROM pg_sleep(3)`,
    running: "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'",
    // The setting is reset at once, which takes effect when a worker next changes the server.
    detach: `ALTER SYSTEM SET primary_conninfo = ''; SELECT pg_reload_conf();
      DO 'BEGIN WHILE EXISTS (SELECT FROM pg_stat_wal_receiver) LOOP PERFORM pg_sleep(0.05); END LOOP; END';
      ALTER SYSTEM RESET primary_conninfo;`,
    loseLog: 'era=/var/lib/postgresql/data/wal/era; echo "$(<$era) broken" >$era',
  },
  mysql: {
    resolutionMs: 1000,
    slowNote: (n) => `INSERT INTO notes SELECT ${n} + sleep(3)`,
    running: "SELECT count(*) FROM information_schema.processlist WHERE state = 'User sleep'",
    detach: 'STOP SLAVE IO_THREAD',
    loseLog: `sql() { mariadb -S /tmp/mariadb.sock -u root -e "$1"; }; index=/var/lib/mysql/live/binlog.index
      sql 'FLUSH BINARY LOGS'
      for try in {1..100}; do sql "PURGE BINARY LOGS TO '$(basename "$(tail -n 1 $index)")'"
        [ "$(wc -l <$index)" != 1 ] || exit 0; sleep 0.1; done; false`,
  },
};

describe.each(Object.entries(ENGINES))('%s', (engine, facts) => {
  const check = engine === 'mysql' ? longTest : test;
  let user, first, second, connection;
  beforeAll(async () => (user = await cloud.newUser()));

  /** A time after all that has committed, and before all that commits once this has resolved. */
  async function moment() {
    const atMs = Math.ceil((Date.now() + 2) / facts.resolutionMs) * facts.resolutionMs;
    await eventually(() => Date.now() > atMs + 1, { everyMs: 5 });
    return new Date(atMs).toISOString();
  }

  const windowOf = ({ path }) => user.get(`${path}/restore-window`);
  const restore = ({ id }, restore_time) =>
    provision(user, '/databases/restore', { source_database_id: id, restore_time });

  async function notesAt(db, ...times) {
    const notes = [];
    for (const time of times) {
      const copy = await restore(db, time);
      notes.push(await notesOf(copy.connection));
      await remove(user, copy);
    }
    return notes;
  }

  async function archiveWithSnapshot(db) {
    const { completed_at } = await takeSnapshot(user, db);
    await eventually(async () => (await windowOf(db)).latest_restore_time >= completed_at);
  }

  async function assertNoBreak(db) {
    expect((await windowOf(db)).gaps).toEqual([]);
    expect(await user.get(`${db.path}/snapshots`)).toHaveLength(1);
  }

  check('the window opens at creation, and is exact on both sides of a failover', async () => {
    first = await newDatabase(user, engine, YEARLY);
    ({ connection } = first);
    expect(await windowOf(first)).toEqual({
      earliest_restore_time: expect.any(String),
      latest_restore_time: expect.any(String),
      gaps: [],
      resolution_ms: facts.resolutionMs,
    });
    await createNotes(connection);
    await addNote(connection, 1);
    second = await newReplica(user, first);
    await addNote(connection, 2);
    const before = await moment();
    await addNote(connection, 3);
    await eventuallyHas(second.connection, [1, 2, 3]);
    // So only the replica can supply the log for that time.
    expect((await windowOf(first)).latest_restore_time < before).toBe(true);

    await (await containerOf(cloud, user, first)).remove({ force: true });
    await until(user, second.path, { role: 'PRIMARY', status: 'RUNNING' });
    await eventually(() => addNote(connection, 4));
    const after = await moment();
    await addNote(connection, 5);
    expect(await notesAt(second, before, after)).toEqual([
      [1, 2],
      [1, 2, 3, 4],
    ]);
    await assertNoBreak(second);
  });

  longTest('a statement counts from its commit, and a switchover makes no break', async () => {
    await settled(user, first, { is_streaming: true });
    await user.post(`${second.path}/databases`, { name: 'added' }, WAIT);
    await createNotes(await user.get(`${second.path}/connection?database=added`));
    const slow = query(connection, facts.slowNote(6));
    await eventually(async () => (await query(connection, facts.running)) === '1');
    const during = await moment();
    await slow;
    await user.post(`${first.path}/switchover`, {}, WAIT);
    await addNote(connection, 7);
    const after = await moment();
    await addNote(connection, 8);

    expect(await notesAt(first, during)).toEqual([[1, 2, 3, 4, 5]]);
    const copy = await restore(first, after);
    expect(await notesOf(copy.connection)).toEqual([1, 2, 3, 4, 5, 6, 7]);
    const added = await eventually(() => user.get(`${copy.path}/connection?database=added`));
    await eventually(() => addNote(added, 1));
    await assertNoBreak(first);
    await remove(user, copy, second, first);
  });

  longTest('an abandoned switchover makes no break', async () => {
    const db = await newDatabase(user, engine, YEARLY);
    await createNotes(db.connection);
    const replica = await newReplica(user, db);
    await asSuperuser(cloud, user, replica, facts.detach);
    await addNote(db.connection, 1);
    const before = await moment();
    await addNote(db.connection, 2);
    // The request comes before a worker has noticed that the replica has stopped streaming.
    await eventually(async () => {
      await cloud.sql('UPDATE datastores SET is_streaming = true WHERE id = $1', [replica.id]);
      await user.post(`${replica.path}/switchover`, {}, { Prefer: 'wait=0' });
    });
    const isAbandoned = async () =>
      (await eventsOf(cloud, db)).includes('DATABASE_SWITCHOVER_ABANDONED');
    await eventually(isAbandoned, LONG_WAIT);
    await eventually(() => addNote(db.connection, 3));
    expect(await notesAt(db, before, await moment())).toEqual([[1], [1, 2, 3]]);
    await assertNoBreak(db);
    await remove(user, replica, db);
  });

  longTest(
    'discarded commits are restored only for a time that the old primary had archived',
    async () => {
      const db = await newDatabase(user, engine, YEARLY);
      await createNotes(db.connection);
      await addNote(db.connection, 1);
      const replica = await newReplica(user, db);
      await eventuallyHas(directly(replica.connection), [1]);
      await asSuperuser(cloud, user, replica, facts.detach);
      await addNote(db.connection, 2);
      const archived = await moment();
      await archiveWithSnapshot(db);
      await addNote(db.connection, 3);
      const unarchived = await moment();

      await user.post(`${replica.path}/switchover`, { force: true }, WAIT);
      await eventually(() => addNote(db.connection, 4));
      expect(await notesOf(db.connection)).toEqual([1, 4]);
      expect(await notesAt(replica, archived, unarchived, await moment())).toEqual([
        [1, 2],
        [1],
        [1, 4],
      ]);
      await remove(user, db, replica);
    },
  );

  longTest('lost log shows as a gap, and each end that is shown can be restored', async () => {
    const db = await newDatabase(user, engine, YEARLY);
    await createNotes(db.connection);
    await archiveWithSnapshot(db);
    await addNote(db.connection, 1);
    const lost = await moment();
    await inServer(cloud, user, db, facts.loseLog);
    await takeSnapshot(user, db);
    const window = await eventually(async () => {
      const found = await windowOf(db);
      return found.gaps.length === 1 && found;
    }, LONG_WAIT);

    const order = { name: newName('lost'), source_database_id: db.id, restore_time: lost };
    const [{ after, before }] = window.gaps;
    expect(refusal(await user.try.post('/databases/restore', order))).toMatchObject({
      status: 400,
      message: expect.stringContaining(`before it is ${after}. The nearest after it is ${before}`),
    });
    await user.post(`${db.path}/stop`, undefined, WAIT);
    expect(await notesAt(db, after, before, window.latest_restore_time)).toEqual([[], [1], [1]]);
    const earliest = await restore(db, window.earliest_restore_time);
    await remove(user, earliest, db);
  });

  if (engine === 'mysql') {
    longTest(
      'a time is rounded down with a warning, also after a crash, and in a restored copy',
      async () => {
        const db = await newDatabase(user, engine, { ...YEARLY, require_tls: true });
        await createNotes(db.connection);
        await query(db.connection, 'INSERT INTO notes SELECT seq FROM seq_1_to_200000');
        await (await containerOf(cloud, user, db)).kill();
        await eventually(() => query(db.connection, 'DELETE FROM notes WHERE n > 2'));
        const time = await moment();
        await addNote(db.connection, 3);
        const restore_time = time.replace('.000Z', '.001Z');
        const order = { name: 'rounded', source_database_id: db.id, restore_time, ...YEARLY };
        const { body } = await user.try.post('/databases/restore', order, WAIT);
        expect(body.meta.warnings).toEqual([expect.stringContaining(`rounded down to ${time}`)]);

        const copy = { ...body.data, path: `/databases/${body.data.id}` };
        const own = await user.get(`${copy.path}/connection`);
        await addNote(own, 4);
        expect(await notesAt(copy, await moment())).toEqual([[1, 2, 4]]);
        await remove(user, copy, db);
      },
    );
  } else {
    longTest("an earlier release's archive restores, and goes on across a switchover", async () => {
      const db = await newDatabase(user, engine, YEARLY);
      await createNotes(db.connection);
      await addNote(db.connection, 1);
      const early = await moment();
      await remove(user, await restore(db, early));
      // That release wrote the same files, and recorded no positions.
      await cloud.sql('UPDATE wal_batches SET end_position = NULL');
      await cloud.sql("UPDATE snapshots SET source = source - 'logEnd'");
      expect(await notesAt(db, early)).toEqual([[1]]);

      const replica = await newReplica(user, db);
      await addNote(db.connection, 2);
      await user.post(`${replica.path}/switchover`, {}, WAIT);
      await addNote(db.connection, 3);
      expect(await notesAt(replica, await moment())).toEqual([[1, 2, 3]]);
      await assertNoBreak(replica);
      await remove(user, db, replica);
    });
  }
});
