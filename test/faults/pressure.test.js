import { resolve } from 'node:path';
import {
  addNote,
  createNotes,
  eventsOf,
  newDatabase,
  newReplica,
  notesOf,
  remove,
  settled,
} from '../support/databases.js';
import {
  eventually,
  launch,
  longTest,
  sandboxedTest,
  times,
  TOOLBOX,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';
import { freezePostgres, refuseWrites, slowRegistry } from '../support/pressure.js';
import { newVolume } from '../support/storage.js';
import {
  addTarget,
  allow,
  ask,
  associate,
  launchServer,
  newBalancer,
  newGroup,
  removeTarget,
} from '../support/traffic.js';
import { Tripwire } from '../support/tripwire.js';

const registry = await slowRegistry();
const cloud = useCloud({
  roles: ['api', 'worker'],
  images: ['postgres17'],
  env: { CLOUDYARD_DATABASE_IMAGES: `postgres:16=${registry.image('postgres')}` },
});
const tripwire = new Tripwire(cloud);
const CREATE = 'docker: POST /containers/create';
let user, greedy, database, replica, volume;

beforeAll(async () => {
  [user, greedy] = await times(2, () => cloud.newUser());
  await cloud.setQuota(greedy, { max_instances: 100, max_vcpus: 100, max_memory_mb: 100_000 });
  [database, volume] = await Promise.all([
    newDatabase(user, 'postgres'),
    newVolume(greedy),
    greedy.post('/vpcs', { name: 'default' }, WAIT),
  ]);
  await createNotes(database.connection);
  replica = await newReplica(user, database);
  await user.post(`${database.path}/snapshots`, {}, WAIT);
});
afterAll(() => {
  tripwire.close();
  registry.close();
});

const stopWorkers = () => Promise.all(cloud.workers.map((worker) => worker.kill('SIGTERM')));
const entryOf = async ({ id }) => (await cloud.operator.get(`/admin/ledger?resource_id=${id}`))[0];
const changeEntry = ({ id }, change) =>
  cloud.sql(`UPDATE job_executions SET ${change} WHERE resource_id = $1`, [id]);
const shipWalNow = () =>
  cloud.sql(`UPDATE job_executions SET due_at = now(), nudged = true WHERE kind = 'backups'`);
const walBatches = async () => (await cloud.sql('SELECT FROM wal_batches')).length;

/** Holds up each call that makes a container for what `requests` resolve to, until `release`. */
function holdCreates(...requests) {
  const hold = { workers: [] };
  const released = new Promise((resolve) => (hold.release = resolve));
  const ids = Promise.all(requests).then((made) => made.map(({ id }) => id));
  tripwire.watch(ids, ({ name, when, worker }) => {
    if (name !== CREATE || when !== 'before') return undefined;
    hold.workers.push(worker);
    return released;
  });
  return hold;
}

sandboxedTest(
  'launches of one image share one pull, which holds up nothing and ends when unwanted',
  async () => {
    const image = registry.image('app');
    const waiting = [
      ...(await times(16, (n) => greedy.post('/instances', { name: `stuck-${n}`, image }))),
      await user.post('/instances', { name: 'stuck', image }),
    ];
    await until(user, '/instances/stuck', { status_reason: `Pulling ${image}.` });
    const other = await launch(greedy);
    expect(other.status).toBe('RUNNING');
    await eventually(() => expect(registry.stuck()).toEqual(['/v2/app/manifests/1']));

    for (const { id } of [other, ...waiting.slice(0, -1)]) await greedy.delete(`/instances/${id}`);
    await eventually(async () => expect(await greedy.get('/instances')).toEqual([]));
    expect(await cloud.sql('SELECT FROM image_pulls')).toHaveLength(1);
    await user.delete('/instances/stuck', undefined, WAIT);
    await eventually(async () => expect(await cloud.sql('SELECT FROM image_pulls')).toEqual([]));
  },
);

sandboxedTest('a database that waits for too long is FAILED, and says for what', async () => {
  const fields = { name: 'late', engine: 'postgres', version: '16', allocated_storage: 1 };
  const { id } = await greedy.post('/databases', fields);
  const pulling = `Pulling ${registry.image('postgres')}.`;
  await until(greedy, '/databases/late', { status: 'CREATING', status_reason: pulling });
  await cloud.sql(
    `UPDATE datastores SET not_ready_since = now() - interval '12 minutes' WHERE id = $1`,
    [id],
  );
  await until(greedy, '/databases/late', {
    status: 'FAILED',
    status_reason: `It is not running after 11 minutes. ${pulling}`,
  });
  expect(await eventsOf(cloud, { id })).toContain('DATABASE_FAILED');
  await remove(greedy, { path: '/databases/late' });
});

sandboxedTest('backups say that the store refuses writes, and resume by themselves', async () => {
  const { last_backup_at: before } = await user.get(database.path);
  const batches = await walBatches();
  const allowWrites = refuseWrites(cloud);
  try {
    await addNote(database.connection, 1);
    await user.patch(database.path, { backup_schedule: '0 3 * * *' });
    await cloud.sql('UPDATE replica_sets SET next_backup_at = now()');
    await shipWalNow();
    const why = 'The blob store cannot be used: it is read-only.';
    await until(user, database.path, {
      status: 'RUNNING',
      status_reason: `Its backups are failing. ${why}`,
      backup_error: why,
    });
    await eventually(async () => {
      const snapshots = await user.get(`${database.path}/snapshots`);
      expect(snapshots).toContainEqual(
        expect.objectContaining({ status: 'CREATING', status_reason: why }),
      );
    });
    const metrics = await (await fetch(`${cloud.workers[0].url}/metrics`)).text();
    expect(metrics).toMatch(/^cloudyard_failing_backups(\{.*\})? 1$/m);
    expect(await cloud.sql('SELECT kind FROM job_executions WHERE attempts > 0')).toEqual([]);
  } finally {
    allowWrites();
  }
  const after = await settled(user, database);
  expect(after.last_backup_at > before).toBe(true);
  expect(await walBatches()).toBeGreaterThan(batches);
  expect((await eventsOf(cloud, database)).filter((it) => /BACKUPS/.test(it))).toEqual([
    'DATABASE_BACKUPS_FAILING',
    'DATABASE_BACKUPS_RESUMED',
  ]);
});

test('a scheduled snapshot that has failed is shown on its database until one is taken again', async () => {
  const [{ id }] = await cloud.sql(
    `INSERT INTO snapshots (tenant_id, user_id, source_id, source, size_gb, description, expires_at, status, status_reason)
     SELECT tenant_id, user_id, source_id, source, 1, 'Scheduled', now() + interval '1 day', 'ERROR', 'It broke.'
     FROM snapshots WHERE source_id IS NOT NULL LIMIT 1 RETURNING id`,
  );
  await shipWalNow();
  const failing = await until(user, database.path, { backup_error: 'It broke.' });
  await user.delete(`/snapshots/${id}`, undefined, WAIT);
  await shipWalNow();
  await cloud.idle((await cloud.sql('SELECT id FROM replica_sets'))[0].id);
  expect((await user.get(database.path)).backup_error).toBe('It broke.');

  await cloud.sql(
    `UPDATE replica_sets SET snapshot_failures = snapshot_failures || '{"retakeAtMs": 0}'`,
  );
  await shipWalNow();
  expect((await settled(user, database)).last_backup_at > failing.last_backup_at).toBe(true);
});

test('healing that keeps failing is shown, and is never given up', async () => {
  const image = 'cloudyard/short-lived';
  const tag = () => cloud.docker.getImage(TOOLBOX).tag({ repo: image });
  await tag();
  const instance = await launch(greedy, { image });
  const path = `/instances/${instance.id}`;
  await cloud.docker.getImage(image).remove({ force: true });
  await cloud.docker.getContainer(instance.container_id).remove({ force: true });
  await eventually(async () => {
    await changeEntry(instance, 'due_at = now()');
    expect((await entryOf(instance)).attempts).toBeGreaterThan(9);
  });
  expect(await greedy.get(path)).toMatchObject({
    status: 'ERROR',
    status_reason: expect.stringMatching(/^Still retrying after 8 attempts: .* no system image/),
  });
  expect((await eventsOf(cloud, instance)).filter((it) => it === 'INSTANCE_ERROR')).toHaveLength(1);
  expect(await cloud.operator.get('/admin/dead-letters')).toEqual([]);
  expect(await cloud.operator.get('/admin/ledger?failing=true')).toMatchObject([
    { resource_id: instance.id, due_at: expect.any(String) },
  ]);

  await tag();
  await changeEntry(instance, 'due_at = least(due_at, now())');
  await until(greedy, path, { status: 'RUNNING' }, { withinMs: 90_000 });
  await eventually(async () =>
    expect(await cloud.operator.get('/admin/ledger?failing=true')).toEqual([]),
  );
  await greedy.delete(path, undefined, WAIT);
  await cloud.docker.getImage(image).remove();
});

test('a worker is not ready while urgent work waits too long, and its metrics say so', async () => {
  const [{ url }] = cloud.workers;
  // No worker takes a kind that it does not know.
  await cloud.sql(`INSERT INTO job_executions (kind, queue, resource_id, due_at)
                   VALUES ('unknown', 'failover', gen_random_uuid(), now() - interval '11 seconds')`);
  const response = await fetch(`${url}/health/ready`);
  const metrics = await (await fetch(`${url}/metrics`)).text();
  await cloud.sql(`DELETE FROM job_executions WHERE kind = 'unknown'`);
  expect([response.status, (await response.json()).checks.urgent_work]).toEqual([503, 'STALLED']);
  expect(metrics).toMatch(/cloudyard_queue_oldest_seconds\{queue="failover".*\} [1-9]\d/);
  expect(metrics).toMatch(/cloudyard_queue_wait_seconds_count\{.*queue="provision".*\} [1-9]/);
  expect(metrics).toMatch(
    /cloudyard_reconcile_retry_delay_seconds_count\{.*kind="instance".*\} [1-9]/,
  );
  expect(metrics).toMatch(/cloudyard_bulkhead_calls\{.*bulkhead="urgent",state="running".*\} \d/);
  await eventually(async () => expect((await fetch(`${url}/health/ready`)).status).toBe(200));
});

describe('with a balancer and an elastic IP before an instance', () => {
  let group, rule, server, lb, direct;

  test('a transaction that is run again after a deadlock writes all that it did the first time', async () => {
    for (const [table, change] of [
      ['load_balancers', `NEW.status = 'ACTIVE'`],
      ['elastic_ips', 'NEW.observed_instance_id IS NOT NULL'],
    ]) {
      await cloud.sql(`
        CREATE SEQUENCE ${table}_tries;
        CREATE FUNCTION ${table}_deadlock() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
          IF nextval('${table}_tries') = 1 THEN RAISE deadlock_detected; END IF; RETURN NULL; END $$;
        CREATE CONSTRAINT TRIGGER deadlock AFTER UPDATE ON ${table} INITIALLY DEFERRED
        FOR EACH ROW WHEN (${change}) EXECUTE FUNCTION ${table}_deadlock()`);
    }
    group = await newGroup(user, { port_min: 81, cidr: '0.0.0.0/0' });
    rule = await allow(user, group, { port_min: 80, cidr: '0.0.0.0/0' });
    const fields = { security_group_ids: [group.id], ports: '0:80' };
    [server, lb] = await Promise.all([launchServer(user, 'web', fields), newBalancer(user)]);
    direct = `${server.endpoints[0].host}:${server.endpoints[0].port}`;
    const eip = await user.post('/elastic-ips', {});
    await Promise.all([associate(user, eip, server), addTarget(user, lb, server)]);
    expect(await eventsOf(cloud, lb)).toContain('LB_ACTIVE');
    expect(await eventsOf(cloud, eip)).toContain('EIP_ASSOCIATED');
  });

  sandboxedTest(
    'failover, rules, targets and WAL go on while every other slot is taken',
    async () => {
      await stopWorkers();
      const worker = await tripwire.spawnWorker({
        CLOUDYARD_PROVISION_CONCURRENCY: '1',
        CLOUDYARD_TRANSFER_CONCURRENCY: '1',
      });
      await eventually(() => worker.logs.some(({ msg }) => msg === 'leading'));
      const hold = holdCreates(
        user.post('/instances', { name: 'slow', image: TOOLBOX }),
        greedy.post('/snapshots', { volume_id: volume.id }),
      );
      try {
        await eventually(() => hold.workers.length === 2);
        expect([await ask(lb.endpoint), await ask(direct)]).toEqual(['web', 'web']);
        await removeTarget(user, lb, server, {});
        await eventually(() => expect(ask(lb.endpoint)).rejects.toThrow(/503/));
        await user.delete(`/security-groups/rules/${rule.id}`);
        await eventually(() => expect(ask(direct, { timeoutMs: 1000 })).rejects.toThrow());

        const batches = await walBatches();
        await addNote(database.connection, 2);
        await shipWalNow();
        await eventually(async () => expect(await walBatches()).toBeGreaterThan(batches));

        const { container_id } = await user.get(database.path);
        await cloud.docker.getContainer(container_id).kill();
        await eventually(() => addNote(database.connection, 3));
        expect(await notesOf(database.connection)).toEqual(expect.arrayContaining([2, 3]));
        expect((await user.get(replica.path)).role).toBe('PRIMARY');
        expect((await user.get('/instances/slow')).status).toBe('STARTING');
      } finally {
        hold.release();
      }
    },
  );
});

test("lag is sampled by the database's clock, whatever a worker's own says", async () => {
  await stopWorkers();
  const [{ since }] = await cloud.sql('SELECT (extract(epoch FROM now()) * 1000)::float8 AS since');
  const NODE_OPTIONS = `--require ${resolve('test/support/skewed-clock.cjs')}`;
  await cloud.spawn('worker', { NODE_OPTIONS, CLOUDYARD_LEASE_SECONDS: '30' });
  await eventually(async () => {
    const [{ samples }] = await cloud.sql('SELECT lag_samples AS samples FROM replica_sets');
    expect(samples.at(-1).lastMs).toBeGreaterThan(since);
  });
});

test('a lease is as long as its setting says', () =>
  eventually(
    async () => {
      const long = `SELECT FROM job_executions WHERE lease_expires_at > now() + interval '20 seconds'`;
      return (await cloud.sql(long)).length > 0;
    },
    { everyMs: 10 },
  ));

describe('with two workers', () => {
  beforeAll(async () => {
    await stopWorkers();
    await times(2, () => tripwire.spawnWorker());
  });

  async function beginSnapshot() {
    const request = greedy.post('/snapshots', { volume_id: volume.id });
    const hold = holdCreates(request);
    await eventually(() => hold.workers.length === 1);
    return { snapshot: await request, hold };
  }

  sandboxedTest('a snapshot goes on through a stall of the control database', async () => {
    const { snapshot, hold } = await beginSnapshot();
    await freezePostgres(cloud, 4000);
    hold.release();
    await until(greedy, `/snapshots/${snapshot.id}`, { status: 'AVAILABLE' });
    expect(hold.workers).toHaveLength(1);
    expect(await eventsOf(cloud, snapshot)).not.toContain('SNAPSHOT_RESTARTED');
  });

  longTest('a snapshot whose worker dies begins again, and says so', async () => {
    const request = greedy.post('/snapshots', { volume_id: volume.id });
    let killing;
    tripwire.watch(
      request.then(({ id }) => id),
      ({ name, worker }) => name.startsWith('docker: DELETE') && (killing ??= worker.kill()),
    );
    const snapshot = await request;
    await until(greedy, `/snapshots/${snapshot.id}`, { status: 'AVAILABLE', status_reason: '' });
    expect(await eventsOf(cloud, snapshot)).toContain('SNAPSHOT_RESTARTED');
    await tripwire.spawnWorker();
  });

  test('one-off work that keeps killing its worker is given up', async () => {
    const { snapshot, hold } = await beginSnapshot();
    await changeEntry(snapshot, 'interruptions = 7');
    await hold.workers[0].kill();
    hold.release();
    await until(greedy, `/snapshots/${snapshot.id}`, {
      status: 'ERROR',
      status_reason: 'Gave up after 8 attempts: Its worker was lost each time that it ran.',
    });
    expect(await entryOf(snapshot)).toMatchObject({ state: 'dead' });
  });
});
