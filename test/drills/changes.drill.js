// A client writes through one connection string while its database is resized, upgraded, or replaced by a
// restore. `pauses` measures how long it waits. `crashes` kills the worker after each kind of step in
// each phase. Names given narrow the run.
import { parseArgs } from 'node:util';
import { expect } from 'expect';
import { query } from '../support/clients.js';
import { Cloud, WAIT } from '../support/cloud.js';
import {
  addNote,
  createNotes,
  directly,
  eventuallyHas,
  newDatabase,
  newReplica,
  notesOf,
  takeSnapshot,
} from '../support/databases.js';
import { Tripwire } from '../support/tripwire.js';
import { eventually, times } from '../support/wait.js';
import { Writer } from './failover/clients.js';
import { AT_ONCE } from '../support/crash-scenarios/scenario.js';
import { bundleServer } from '../support/quick-server.js';

globalThis.expect = expect;

const RESIZE_LIMIT_MS = 3000;
/** More would take longer than a switchover may, and it would be abandoned. */
const KILLS_PER_SWITCHOVER = 4;
/** The side effects that end a step: a commit, and the start or the stop of a container. */
const STEP = /commit to .*(datastores|replica_sets|snapshots)|containers\/:id\/(start|stop)$/;
const PATIENTLY = { withinMs: 20 * 60_000, everyMs: 250 };
const BALLAST_ROWS = 1_500_000;
const BALLAST = 'SELECT count(*), sum(hashtext(word)) FROM ballast';

// Many workers are started, and the bundle boots in a third of the time.
process.env.CLOUDYARD_TEST_SERVER = await bundleServer();
const cloud = new Cloud();
const tripwire = new Tripwire(cloud);

const resize = {
  request: (user, db) => user.patch(db.path, { instance_type: 'basic-2' }, AT_ONCE),
  expected: { instance_type: 'basic-2' },
};
const upgrade = {
  made: { version: '15' },
  request: (user, db) => user.patch(db.path, { version: '17' }, AT_ONCE),
  expected: { version: '17', server_version: expect.stringMatching(/ 17\./) },
};

async function pair(engine, fields, ballastRows) {
  const user = await cloud.newUser();
  const db = await newDatabase(user, engine, fields);
  await createNotes(db.connection);
  if (ballastRows) {
    const rows = `SELECT n, repeat(md5(n::text), 2) AS word FROM generate_series(1, ${ballastRows}) n`;
    const sql = `CREATE TABLE ballast AS ${rows}; ALTER TABLE ballast ADD PRIMARY KEY (n)`;
    await query(db.connection, sql, { timeoutMs: 300_000 });
  }
  await newReplica(user, db);
  return { user, db };
}

async function clearAway(user) {
  for (const role of ['REPLICA', 'PRIMARY']) {
    for (const { id } of (await user.get('/databases')).filter((it) => it.role === role))
      await user.delete(`/databases/${id}`, undefined, WAIT);
  }
}

/** Makes a change under a writing client, and checks that the primary and the replica have lost nothing. */
async function change({ user, db }, { request, expected }, onAccepted) {
  const { connection } = db;
  const writer = new Writer([{ url: connection.connection_string, ca: connection.ca_certificate }]);
  const writesOn = (count) => eventually(() => writer.acknowledged.length > count + 20, PATIENTLY);
  try {
    await writesOn(0);
    const accepted = request(user, db);
    onAccepted?.(accepted);
    await accepted;
    await eventually(async () => {
      const all = await user.get('/databases');
      if (all.some((it) => it.upgrade_error)) return;
      expect(all).toMatchObject(
        Array(2).fill({ ...expected, status: 'RUNNING', status_reason: '' }),
      );
    }, PATIENTLY);
    expect((await user.get(db.path)).upgrade_error).toBeUndefined();
    await writesOn(writer.acknowledged.length);
  } finally {
    tripwire.unwatch();
    await writer.stop();
  }
  const rows = await notesOf(connection);
  await eventuallyHas(directly(connection), rows);
  const kept = new Set(rows);
  const ends = writer.acknowledged.map(({ endedMs }) => endedMs);
  return {
    longest_pause_ms: Math.round(Math.max(...ends.slice(1).map((ms, n) => ms - ends[n]))),
    rows_lost: writer.acknowledged.filter(({ row }) => !kept.has(row)).length,
  };
}

/** Kills the worker after each step that is not yet among `points`, and adds that. */
function killAtNew(points, { userId }, accepted) {
  let killsInSwitchover = 0;
  const sets = 'FROM replica_sets own WHERE user_id = $1';
  const ids = accepted.then(async () => {
    const sql = `SELECT ARRAY[id::text, upgrade->>'id', upgrade->>'snapshotId'] ||
      ARRAY(SELECT id::text FROM datastores WHERE set_id = own.id) AS ids ${sets}`;
    return (await cloud.sql(sql, [userId])).flatMap((it) => it.ids).filter(Boolean);
  });
  tripwire.watch(ids, async ({ name, subject, when, worker }) => {
    if (when !== 'after' || !STEP.test(name) || !worker.isAlive) return;
    const sql = `SELECT concat(upgrade->>'phase', primary_change->>'phase', is_stopped) AS phase ${sets}`;
    const point = `${(await cloud.sql(sql, [userId])).map((it) => it.phase)}: ${name} ${subject}`;
    if (points.has(point)) return;
    if (/fencing|electing/.test(point) && killsInSwitchover++ >= KILLS_PER_SWITCHOVER) return;
    points.add(point);
    console.error(`Killed in ${point}`);
    // A worker's effects are watched only once it listens, so the next one starts first.
    await tripwire.spawnWorker();
    await worker.kill();
    // Each kill stands for a crash of its own. Work that loses one worker after another would back off.
    await cloud.sql('UPDATE job_executions SET interruptions = 0 WHERE interruptions > 0');
  });
}

/** Plays rounds until one meets no new step. */
async function inRounds(play) {
  const points = new Set();
  let rows_lost = 0;
  for (let known = -1; known < points.size;) {
    known = points.size;
    const result = await play(points);
    rows_lost += result.rows_lost;
    await clearAway(result.user);
  }
  return { crashes: points.size, rows_lost };
}

const pauseOf = (engine, fields) => async () => {
  const scene = await pair(engine, fields);
  const result = await change(scene, resize);
  await clearAway(scene.user);
  return { ...result, met: result.longest_pause_ms < RESIZE_LIMIT_MS };
};

const withCrashes = (kind) => () =>
  inRounds(async (points) => {
    const scene = await pair('postgres', kind.made);
    const result = await change(scene, kind, (it) => killAtNew(points, scene.user, it));
    return { user: scene.user, ...result };
  });

async function takeOver(points) {
  const user = await cloud.newUser();
  const db = await newDatabase(user, 'postgres');
  await createNotes(db.connection);
  await addNote(db.connection, 1);
  const { id: snapshot_id } = await takeSnapshot(user, db);
  await addNote(db.connection, 2);
  const order = { name: 'copy', snapshot_id, take_over_address: true };
  killAtNew(points, user, user.post('/databases/restore', order, AT_ONCE));
  const done = [{ status: 'RUNNING', status_reason: '', port: db.port }, { status: 'STOPPED' }];
  await eventually(async () => {
    expect([await user.get('/databases/copy'), await user.get(db.path)]).toMatchObject(done);
  }, PATIENTLY);
  tripwire.unwatch();
  const rows = await notesOf(db.connection);
  expect(rows).not.toContain(2);
  return { user, rows_lost: 1 - rows.length };
}

const CASES = {
  'pauses-resize-postgres': pauseOf('postgres'),
  'pauses-resize-postgres-sync': pauseOf('postgres', { synchronous: true }),
  'pauses-resize-mysql': pauseOf('mysql'),
  'pauses-upgrade': async () => {
    const scene = await pair('postgres', { ...upgrade.made, allocated_storage: 2 }, BALLAST_ROWS);
    const before = await query(scene.db.connection, BALLAST);
    const result = await change(scene, upgrade);
    expect(await query(scene.db.connection, BALLAST)).toBe(before);
    await clearAway(scene.user);
    return result;
  },
  'crashes-resize': withCrashes(resize),
  'crashes-upgrade': withCrashes(upgrade),
  'crashes-takeover': () => inRounds(takeOver),
};

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { json: { type: 'boolean' } },
});
const names = Object.keys(CASES).filter(
  (name) => positionals.length === 0 || positionals.some((start) => name.startsWith(start)),
);
if (names.length === 0) throw new Error(`The names are ${Object.keys(CASES).join(', ')}`);

const results = [];
try {
  await cloud.start({ roles: ['api'], images: ['postgres17', 'postgres', 'mariadb'] });
  for (const name of names) {
    // The tripwire's proxies would slow what is measured.
    await times(2, () =>
      name.startsWith('crashes') ? tripwire.spawnWorker() : cloud.spawn('worker'),
    );
    results.push({ name, ...(await CASES[name]()) });
    console.error(JSON.stringify(results.at(-1)));
    await Promise.all(cloud.workers.map((worker) => worker.kill('SIGTERM')));
  }
  expect(cloud.errorsLogged()).toEqual([]);
} finally {
  tripwire.close();
  await cloud.stop();
}
if (values.json) console.log(JSON.stringify(results));
else console.table(results);
if (results.some(({ met, rows_lost }) => met === false || rows_lost > 0)) process.exitCode = 1;
