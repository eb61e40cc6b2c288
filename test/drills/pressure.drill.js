// Urgent work and backups beside slow pulls, a full queue, a refusing blob store and a stalling control database.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'expect';
import { benchmark, partsNamed, timed } from '../../bench/measure.js';
import { createNotes, eventsOf, newDatabase, newReplica, settled } from '../support/databases.js';
import { eventually, times, timeUntil, TOOLBOX, until, WAIT } from '../support/index.js';
import { freezePostgres, refuseWrites, slowRegistry } from '../support/pressure.js';
import { QuickClient } from '../support/quick-client.js';
import { launchOn, newVolume, output, restore } from '../support/storage.js';
import {
  addTarget,
  allow,
  ask,
  launchServer,
  newBalancer,
  newGroup,
  removeTarget,
} from '../support/traffic.js';
import { Writer } from './failover/clients.js';

globalThis.expect = expect;

const CROWD = { pulls: 60, launches: 1000, rounds: 3 };
const REFUSED_MINUTES = 10;
const STALL = { frozenMs: 4000, everyMs: 10_000, volumeMb: 1024 };
const ROOMY = { max_instances: 10_000, max_vcpus: 10_000, max_memory_mb: 10_000_000 };
const PATIENTLY = { withinMs: 300_000, everyMs: 250 };

const row = (what, times, targetMs) => ({
  what,
  ms: times.map(Math.round).join(', '),
  target_ms: targetMs,
  met: targetMs && Math.max(...times) <= targetMs,
});

const fails = (promise) =>
  promise.then(
    () => false,
    () => true,
  );

/** From the kill until a write that began after it has been acknowledged. */
async function timeFailover(cloud, user, stores) {
  const now = await times(stores.length, (n) => settled(user, stores[n], {}, PATIENTLY));
  const primary = now.find(({ role }) => role === 'PRIMARY');
  const writer = new Writer([{ url: stores[0].connection.connection_string }]);
  await eventually(() => writer.acknowledged.length > 50);
  const killedMs = performance.now();
  await cloud.docker.getContainer(primary.container_id).kill();
  const deadMs = performance.now();
  const resumed = () => writer.acknowledged.find(({ startedMs }) => startedMs > deadMs) ?? false;
  const { endedMs } = await eventually(resumed, PATIENTLY).finally(() => writer.stop());
  const events = await eventsOf(cloud, primary);
  expect(events).not.toContain('DATABASE_FAILOVER_ABANDONED');
  await until(user, `/databases/${primary.id}`, { role: 'REPLICA' });
  return endedMs - killedMs;
}

/** From the request until the start of the first try that fails. */
async function timeClosing(change, endpoint) {
  await eventually(() => ask(endpoint));
  const askedMs = performance.now();
  await change();
  for (;;) {
    const triedMs = performance.now();
    if (await fails(ask(endpoint, { timeoutMs: 1000 }))) return triedMs - askedMs;
    await sleep(20);
  }
}

/** The victim is one of the tenants that crowd the workers. */
async function crowded(cloud) {
  const registry = await slowRegistry();
  const users = await times(2, () => cloud.newUser());
  const [user] = users;
  for (const it of users) await cloud.setQuota(it, ROOMY);
  const primary = await newDatabase(user, 'postgres');
  await createNotes(primary.connection);
  const stores = [primary, await newReplica(user, primary), await newReplica(user, primary)];
  const group = await newGroup(user, { port_min: 81, cidr: '0.0.0.0/0' });
  const server = await launchServer(user, 'web', { security_group_ids: [group.id], ports: '0:80' });
  const direct = `${server.endpoints[0].host}:${server.endpoints[0].port}`;
  const lb = await newBalancer(user);

  await times(CROWD.pulls, (n) =>
    users[n % 2].post('/instances', { name: `stuck-${n}`, image: registry.image(`app-${n}`) }),
  );
  await eventually(() => registry.stuck().length === CROWD.pulls);
  const clients = users.map((it) => new QuickClient(it));
  let launched = 0;
  const fillQueue = async () => {
    const queued = `SELECT FROM job_executions WHERE kind = 'instance' AND fencing_token = 0`;
    let lacking = CROWD.launches + 20 - (await cloud.sql(queued)).length;
    await times(4, async (n) => {
      while (lacking-- > 0) {
        await clients[n % 2].call('POST', '/instances', { name: `n${launched++}`, image: TOOLBOX });
      }
    });
  };

  const [failovers, rules, targets] = [[], [], []];
  while (failovers.length < CROWD.rounds) {
    await fillQueue();
    const rule = await allow(user, group, { port_min: 80, cidr: '0.0.0.0/0' });
    await addTarget(user, lb, server);
    targets.push(await timeClosing(() => removeTarget(user, lb, server, {}), lb.endpoint));
    const noWait = { Prefer: 'wait=0' };
    const close = () => user.delete(`/security-groups/rules/${rule.id}`, undefined, noWait);
    rules.push(await timeClosing(close, direct));
    // A former primary is copied anew in its turn, so each round needs all three servers.
    failovers.push(await timeFailover(cloud, user, stores));
  }
  expect(registry.stuck()).toHaveLength(CROWD.pulls);
  await Promise.all(clients.map((client) => client.close()));
  registry.close();
  return [
    row('writes resume after a kill', failovers, 5000),
    row('a deleted rule closes its port', rules, 3000),
    row('a removed target gets no request', targets, 3000),
  ];
}

async function refused(cloud) {
  const user = await cloud.newUser();
  const database = await newDatabase(user, 'postgres', { backup_schedule: '* * * * *' });
  await createNotes(database.connection);
  await user.post(`${database.path}/snapshots`, {}, WAIT);
  const writer = new Writer([{ url: database.connection.connection_string }], 200);
  const allowWrites = refuseWrites(cloud);
  await sleep((REFUSED_MINUTES * 60_000) / 2);
  const [{ now: restore_time }] = await cloud.sql('SELECT now()');
  await sleep((REFUSED_MINUTES * 60_000) / 2);
  const failing = await user.get(database.path);
  expect(failing.backup_error).toMatch(/blob store/);

  allowWrites();
  const [{ now }] = await cloud.sql('SELECT now()');
  const has = (sql) => async () => (await cloud.sql(sql, [now])).length > 0;
  const [snapshotMs, walMs] = await Promise.all([
    timeUntil(has('SELECT FROM snapshots WHERE completed_at > $1'), PATIENTLY),
    timeUntil(has('SELECT FROM wal_batches WHERE through > $1'), PATIENTLY),
  ]);
  await writer.stop();
  await settled(user, database);
  expect(await cloud.operator.get('/admin/dead-letters')).toEqual([]);
  const fields = { name: 'midway', source_database_id: database.id, restore_time };
  await user.post('/databases/restore', fields);
  await until(user, '/databases/midway', { status: 'RUNNING' }, PATIENTLY);
  await user.patch(database.path, { backup_schedule: '' });
  return [row('snapshots resume', [snapshotMs], 60_000), row('WAL resumes', [walMs], 60_000)];
}

async function stalling(cloud) {
  await cloud.spawn('worker');
  const user = await cloud.newUser();
  const volume = await newVolume(user, { size_gb: 2 });
  const sum = 'md5sum /data/*';
  const writer = await launchOn(user, volume);
  for (const half of ['a', 'b']) {
    await output(user, writer, `head -c ${STALL.volumeMb / 2}m /dev/urandom >/data/${half}; sync`);
  }
  const before = await output(user, writer, sum);

  /** The first stall begins a second after the request. */
  async function throughStalls(request, path) {
    const { id } = await request;
    let [isOver, stalls] = [false, 0];
    const stalled = (async () => {
      await sleep(1000);
      while (!isOver) {
        stalls++;
        await freezePostgres(cloud, STALL.frozenMs);
        await sleep(STALL.everyMs - STALL.frozenMs);
      }
    })();
    const [ms, made] = await timed(() =>
      until(user, `${path}/${id}`, { status: 'AVAILABLE' }, PATIENTLY).finally(
        () => (isOver = true),
      ),
    );
    const during = stalls;
    await stalled;
    return { made, ms, stalls: during };
  }
  const noWait = { Prefer: 'wait=0' };
  const taken = await throughStalls(
    user.post('/snapshots', { volume_id: volume.id }, noWait),
    '/snapshots',
  );
  const restarts = (await eventsOf(cloud, taken.made)).filter((it) => it === 'SNAPSHOT_RESTARTED');
  const copy = await throughStalls(restore(user, taken.made, {}, noWait), '/volumes');
  const after = await output(user, await launchOn(user, copy.made), sum);
  await cloud.workers.at(-1).kill('SIGTERM');
  return [
    {
      ...row(`a snapshot, through ${taken.stalls} stalls`, [taken.ms]),
      met: restarts.length === 0,
    },
    { ...row(`its restore, through ${copy.stalls} stalls`, [copy.ms]), met: after === before },
  ];
}

await benchmark(
  { ...CROWD, refused_minutes: REFUSED_MINUTES, ...STALL },
  async (cloud) => {
    const rows = [];
    // The crowd comes last, since it stays.
    for (const part of partsNamed({ stalling, refused, crowded }))
      rows.push(...(await part(cloud)));
    if (!rows.every(({ met }) => met)) process.exitCode = 1;
    return rows;
  },
  { images: ['postgres17'] },
);
