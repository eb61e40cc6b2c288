// An earlier release makes one resource of each kind, accepts more work, and is killed. This one then
// takes over. It must finish that work, and restart no container that the work is not about.
import { expect } from 'expect';
import {
  addNote,
  connectionOf,
  createNotes,
  eventuallyHas,
  newDatabase,
  newReplica,
} from '../support/databases.js';
import { earlierRelease } from '../support/earlier-release.js';
import { CLOUD_OPTIONS, makeEveryKind } from '../support/every-kind.js';
import { Cloud, eventually, launch, refusal, TOOLBOX, until, WAIT } from '../support/index.js';
import { newVolume } from '../support/storage.js';
import { askOnce } from '../support/drivers.js';

const AT_ONCE = { Prefer: 'wait=0' };
const SLOWLY = { withinMs: 120_000 };
const PROVISIONED = [
  '/vpcs',
  '/instances',
  '/volumes',
  '/snapshots',
  '/elastic-ips',
  '/lb',
  '/databases',
  '/caches',
  '/autoscaling/groups',
  '/clusters',
  '/functions',
];
/** Containers of these kinds come and go by themselves. */
const TRANSIENT = /^(helper|function-container)/;

globalThis.expect = expect;

/** Each running container's name, with the id and the start time that a restart would change. */
async function runningContainers(cloud, exceptIds) {
  const running = {};
  for (const { Id, Names, Labels, State } of await cloud.containers(undefined, {
    withRelay: true,
  })) {
    const isExcepted =
      exceptIds.includes(Labels['cloudyard.id']) || TRANSIENT.test(Labels['cloudyard.kind']);
    if (State !== 'running' || isExcepted) continue;
    running[Names[0]] = `${Id} ${(await cloud.docker.getContainer(Id).inspect()).State.StartedAt}`;
  }
  return running;
}

async function makeSubjects(user) {
  const primary = await newDatabase(user, 'postgres');
  await createNotes(primary.connection);
  await addNote(primary.connection, 1);
  const switched = await newDatabase(user, 'postgres');
  return {
    primary,
    replica: await newReplica(user, primary),
    switched,
    successor: await newReplica(user, switched),
    stopped: await launch(user),
    deleted: await launch(user),
    volume: await newVolume(user),
    copied: await newVolume(user),
    vpc: await user.post('/vpcs', { name: 'unused' }, WAIT),
  };
}

/** The worker dies in the middle of the first requests, and never sees the rest. */
async function leaveWorkInFlight(cloud, subjects) {
  const { operator: user } = cloud;
  const { successor, stopped, deleted, volume, copied, vpc } = subjects;
  const launched = await user.post('/instances', { name: 'late', image: TOOLBOX }, AT_ONCE);
  const snapshot = await user.post('/snapshots', { volume_id: copied.id }, AT_ONCE);
  await user.post(`${successor.path}/switchover`, {}, AT_ONCE);
  await Promise.all(cloud.workers.map((worker) => worker.kill()));
  await user.post(`/instances/${stopped.id}/stop`, undefined, AT_ONCE);
  const gone = [`/instances/${deleted.id}`, `/volumes/${volume.id}`, `/vpcs/${vpc.id}`];
  for (const path of gone) await user.delete(path, undefined, AT_ONCE);
  const expected = {
    [`/instances/${launched.id}`]: { status: 'RUNNING' },
    [`/instances/${stopped.id}`]: { status: 'STOPPED' },
    [`/snapshots/${snapshot.id}`]: { status: 'AVAILABLE' },
    [successor.path]: { status: 'RUNNING', role: 'PRIMARY' },
  };
  return { expected, gone };
}

async function assertAllWell(user) {
  for (const path of PROVISIONED) {
    for (const { name, observed } of await user.get(path)) {
      const isWell = observed.settled && /^(healthy|stopped)$/.test(observed.health);
      if (!isWell) throw new Error(`${path} ${name}: ${JSON.stringify(observed)}`);
    }
  }
}

const cloud = new Cloud();
try {
  await cloud.start({ ...CLOUD_OPTIONS, env: earlierRelease() });
  const [{ id: tenantId }] = await cloud.operator.get('/tenants');
  await cloud.setQuota({ tenantId }, { max_instances: 50, max_vcpus: 50 });
  const paths = await makeEveryKind(cloud);
  const subjects = await makeSubjects(cloud.operator);
  const { primary, replica, switched, successor, stopped, deleted } = subjects;
  const changing = [switched, successor, stopped, deleted].map(({ id }) => id);
  const before = await runningContainers(cloud, changing);
  const { expected, gone } = await leaveWorkInFlight(cloud, subjects);

  await cloud.api.kill();
  delete cloud.env.CLOUDYARD_TEST_SERVER;
  const PORT = new URL(cloud.api.url).port;
  const [api] = await Promise.all([cloud.spawn('api', { PORT }), cloud.spawn('worker')]);
  await cloud.connect(api);
  const user = cloud.operator;

  for (const [path, fields] of Object.entries(expected)) await until(user, path, fields, SLOWLY);
  for (const path of gone)
    await eventually(async () => (await user.try.get(path)).status === 404, SLOWLY);
  await eventually(() => assertAllWell(user), SLOWLY);
  for (const path of paths) await user.get(path);
  await addNote(primary.connection, 2);
  await eventuallyHas(await connectionOf(user, replica), [1, 2]);
  const { used_by: usedBy } = await user.get(
    `/dependencies/${(await user.get('/vpcs/default')).id}`,
  );
  expect(refusal(await user.try.delete('/vpcs/default?force=true'))).toMatchObject({ status: 409 });
  expect(await runningContainers(cloud, changing)).toMatchObject(before);
  // A database of that release gets TLS on request, and keeps its connection string.
  await user.patch(primary.path, { tls_enabled: true }, WAIT);
  const secured = await connectionOf(user, primary);
  expect(await askOnce(secured, secured.ca_certificate, 'SELECT max(n) FROM notes')).toBe(2);
  await addNote(primary.connection, 3);
  await eventuallyHas(replica.connection, [1, 2, 3]);
  await eventually(() => assertAllWell(user), SLOWLY);
  expect(await cloud.sql(`SELECT id FROM resources WHERE type = 'unknown'`)).toEqual([]);
  expect(cloud.errorsLogged()).toEqual([]);

  const figures = {
    containers_kept: Object.keys(before).length,
    changes_finished: Object.keys(expected).length + gone.length,
    types_in_vpc: [...new Set(usedBy.map(({ type }) => type))],
  };
  console.log(process.argv.includes('--json') ? JSON.stringify(figures) : figures);
} finally {
  await cloud.stop();
}
