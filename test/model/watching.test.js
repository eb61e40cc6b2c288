import { setTimeout as sleep } from 'node:timers/promises';
import { addNote, createNotes, newCache, newDatabase, newReplica } from '../support/databases.js';
import { eventually, longTest, until, useCloud } from '../support/index.js';
import { addTarget, ask, launchServer, newBalancer } from '../support/traffic.js';

const otherEngines = process.env.CLOUDYARD_LONG_TESTS ? ['mariadb', 'redis'] : [];
const cloud = useCloud({ images: ['postgres17', ...otherEngines] });
let user, web, echo, balancer, database, replica;

beforeAll(async () => {
  user = await cloud.newUser();
  const checked = (name, check) =>
    launchServer(user, name, { ports: '0:80', readiness_check: { ...check, interval_seconds: 1 } });
  [web, echo, database] = await Promise.all([
    checked('web', { type: 'http', port: 80, path: '/health' }),
    checked('echo', { type: 'tcp', port: 81 }),
    newDatabase(user, 'postgres'),
  ]);
  [balancer, replica] = await Promise.all([newBalancer(user), newReplica(user, database)]);
  await addTarget(user, balancer, web);
});

/** How many leases the estate's work has had, and how many execs the engine has started since `since`. */
async function workDone(since) {
  const [{ leases }] = await cloud.sql(
    `SELECT sum(fencing_token)::integer AS leases FROM job_executions
     WHERE kind IN ('instance', 'lb', 'replica-set', 'database')`,
  );
  const filters = { type: ['container'], event: ['exec_start'] };
  const events = await cloud.docker.getEvents({ since, until: Date.now() / 1000, filters });
  return { leases, execs: (await events.toArray()).length };
}

/** A busy machine can make an answer late, which rightly brings a run. So this waits for one calm span. */
const takesNoLeaseOrExec = (action) =>
  eventually(
    async () => {
      const since = Date.now() / 1000;
      const before = await workDone(since);
      await action();
      expect(await workDone(since)).toEqual({ leases: before.leases, execs: 0 });
    },
    { withinMs: 90_000 },
  );

test('an unchanged resource takes no lease, no exec and no write, and its readings stay fresh', async () => {
  const versions = () =>
    cloud.sql(`SELECT xmin::text FROM instances UNION ALL SELECT xmin::text FROM load_balancers
               UNION ALL SELECT xmin::text FROM lb_targets UNION ALL SELECT xmin::text FROM datastores`);
  const measuredAt = async () => (await user.get(`/lb/${balancer.id}`)).traffic.measured_at;
  await takesNoLeaseOrExec(async () => {
    const [rows, measured] = [await versions(), await measuredAt()];
    await sleep(3500);
    expect(await versions()).toEqual(rows);
    expect(await measuredAt()).not.toBe(measured);
  });
});

test('traffic and replication are followed without a lease or an exec', async () => {
  await createNotes(database.connection);
  const applied = async () =>
    (await cloud.sql('SELECT applied_position FROM datastores WHERE id = $1', [replica.id]))[0];
  const count = async () => (await cloud.sql('SELECT request_count FROM load_balancers'))[0];
  let notes = 0;
  await takesNoLeaseOrExec(async () => {
    const before = { applied: await applied(), count: await count() };
    await Promise.all([addNote(database.connection, ++notes), ask(balancer.endpoint)]);
    await eventually(async () => {
      expect(await applied()).not.toEqual(before.applied);
      expect(await count()).not.toEqual(before.count);
    });
  });
});

longTest('an idle MySQL database and an idle cache take no lease or exec either', async () => {
  const [mysql] = await Promise.all([newDatabase(user, 'mysql'), newCache(user)]);
  await newReplica(user, mysql);
  // A server without replicas is polled every 6 s.
  await takesNoLeaseOrExec(() => sleep(13_000));
});

test('a readiness check that begins to fail is noticed, even after its gateway is removed', async () => {
  const [gateway] = await cloud.containers(web.vpc_id);
  await cloud.docker.getContainer(gateway.Id).remove({ force: true });
  const [{ host, port }] = web.endpoints;
  const webIs = (expected) => until(user, `/instances/${web.id}`, expected);
  await ask(`${host}:${port}`, { path: '/fall-ill' });
  await webIs({ ready: false, status_reason: expect.stringContaining('answered 503') });
  await ask(`${host}:${port}`, { path: '/recover' });
  await webIs({ ready: true, status_reason: '' });

  await user.post(`/instances/${echo.id}/exec`, { cmd: ['killall', 'socat'] });
  await until(user, `/instances/${echo.id}`, {
    ready: false,
    status_reason: expect.stringContaining('port 81 accepts no connection'),
  });
});
