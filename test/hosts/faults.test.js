// What the hosts drill does not do to a fleet. The first test grows the one that the rest use.
import { setTimeout as sleep } from 'node:timers/promises';
import { ISOLATION_TIMEOUT_SECONDS } from '#drivers';
import { backUp, now } from '../support/control-database.js';
import { addNote, createNotes, newDatabase, newReplica, settled } from '../support/databases.js';
import { Fleet, on } from '../support/fleet.js';
import { eventually, launch, longTest, refusal, until, WAIT } from '../support/index.js';
import { Machine } from '../support/machines.js';
import { isSandboxed } from '../support/sandbox.js';
import { launchOn, newVolume, output } from '../support/storage.js';
import { newBalancer, reachedFrom } from '../support/traffic.js';

const PATIENT = { withinMs: 240_000 };
const SMALL = { instance_type: 'basic-1' };

const fleet = new Fleet();
const { cloud } = fleet;
let user, a, b, c, near;

beforeAll(async () => {
  if (!isSandboxed || !process.env.CLOUDYARD_LONG_TESTS) return;
  await fleet.start({ roles: ['api', 'worker'], images: ['postgres17'] });
  [[a, b, c], user] = [fleet.machines, await cloud.newUser()];
});
afterAll(() => fleet.stop());
afterEach(() => expect(cloud.errorsLogged()).toEqual([]));

const pathOf = ({ id }) => `/instances/${id}`;
const reached = ({ name }) =>
  eventually(
    async () => expect(await reachedFrom(user, near, { it: `${name}:80` })).toEqual(['it']),
    PATIENT,
  );

longTest(
  'a host says what is wrong with it, and one with a Swarm of its own keeps that',
  async () => {
    const { operator } = cloud;
    const says = (words) =>
      until(operator, '/admin/hosts/c', { status_reason: expect.stringContaining(words) }, PATIENT);
    await c.docker.swarmInit({ ListenAddr: `${c.address}:2377`, AdvertiseAddr: c.address });
    await c.docker.createSecret({ Name: 'theirs', Data: 'a2VwdA==' });
    await operator.patch('/admin/hosts/local', { address: a.address });
    const ssh = { ...c.request.ssh, host_key: new Machine('other', 'ssh').request.ssh.host_key };
    await operator.post('/admin/hosts', { ...c.request, ssh, address: '192.168.88.99' });
    await says('another key than ssh.host_key');
    const mended = await operator.patch('/admin/hosts/c', { ssh: c.request.ssh });
    expect(mended.status_reason).toBe('');
    await says('192.168.88.99 is no address of this host');
    await operator.patch('/admin/hosts/c', { address: c.address });
    await says('a Swarm that is not ours');
    await operator.delete('/admin/hosts/c', undefined, WAIT);
    expect(await c.docker.listSecrets()).toMatchObject([{ Spec: { Name: 'theirs' } }]);

    await c.docker.swarmLeave({ force: true });
    await c.docker.getNetwork('docker_gwbridge').remove();
    await fleet.grow();
    near = await launch(user, { ...SMALL, ...on(a) });
  },
);

longTest('a primary serves on while every worker is away', async () => {
  const primary = await newDatabase(user, 'postgres');
  const replica = await newReplica(user, primary);
  expect(replica.host_id).not.toBe(primary.host_id);
  await createNotes(primary.connection);
  await Promise.all(cloud.workers.map((worker) => worker.kill()));
  for (let second = 0; second < 2 * ISOLATION_TIMEOUT_SECONDS; second++) {
    await addNote(primary.connection, second);
    await sleep(1000);
  }
  await cloud.spawn('worker');
  await settled(user, primary, { role: 'PRIMARY' });
  for (const { path } of [replica, primary]) await user.delete(path, undefined, WAIT);
});

longTest("after a restart of a host's engine, its instances are reached again", async () => {
  const instance = await launch(user, { ...SMALL, ...on(b) });
  await output(user, instance, 'echo kept >/note');
  const startedAt = async () =>
    (await b.docker.getContainer(instance.container_id).inspect()).State.StartedAt;
  const before = await startedAt();
  b.signalEngine('TERM');
  await eventually(async () => (await startedAt()) !== before, PATIENT);
  await reached(instance);
  await fleet.whole();
  await eventually(async () => expect(await output(user, instance, 'cat /note')).toBe('kept'));
});

longTest('what is deleted on a lost host goes at its return, and the rest runs again', async () => {
  const kept = await newVolume(user, on(b));
  const doomed = await newVolume(user, on(b));
  const keeper = await launchOn(user, kept, SMALL);
  const victim = await launchOn(user, doomed, SMALL);
  await output(user, keeper, 'echo kept >/data/note');
  b.cut();
  const lost = { status: 'ERROR', status_reason: expect.stringContaining('Its host is lost') };
  await until(user, pathOf(keeper), lost, PATIENT);
  for (const path of [pathOf(victim), `/volumes/${doomed.id}`]) {
    await user.delete(path, undefined, WAIT);
    expect((await user.try.get(path)).status).toBe(404);
  }

  b.reconnect();
  await until(user, pathOf(keeper), { status: 'RUNNING' }, PATIENT);
  expect(await b.holdings(victim.id)).toEqual([]);
  await reached(keeper);
  expect(await output(user, keeper, 'cat /data/note')).toBe('kept');
  await eventually(async () => expect(await b.holdings(doomed.id)).toEqual([]));
  await fleet.whole();
});

longTest('what has moved since the time of a restore is an orphan where it is', async () => {
  const restoreTo = await backUp(cloud);
  const volume = await eventually(() => newVolume(user, on(b)));
  const lb = await fleet.only(c, () => newBalancer(user));
  const time = await now(cloud);
  await fleet.schedule(c, 'drain');
  await eventually(async () => expect(await c.holdings(lb.id)).toEqual([]));
  await until(user, `/lb/${lb.id}`, { status: 'ACTIVE' });
  const writer = await launchOn(user, volume, { ...SMALL, ...on(a) });
  await output(user, writer, 'echo since >/data/note');
  await restoreTo(time);

  const orphansOf = async ({ id }) =>
    (await cloud.operator.get('/admin/orphans')).filter((it) => it.resource_id === id);
  await eventually(async () => expect((await orphansOf(volume))[0].place).toBe('local'));
  const [orphan] = await eventually(async () => {
    expect(await orphansOf(lb)).toHaveLength(1);
    return orphansOf(lb);
  });
  await cloud.operator.delete(`/admin/orphans/${orphan.id}`);
  await eventually(async () => expect(await orphansOf(lb)).toEqual([]));
  await until(user, `/lb/${lb.id}`, { status: 'ACTIVE', status_reason: '' }, PATIENT);
  expect([await c.holdings(lb.id), await a.holdings(volume.id)]).toMatchObject([
    { length: 1 },
    { length: 2 },
  ]);
  await user.delete(`/lb/${lb.id}`, undefined, WAIT);
});

longTest('a host that never returns is removed, and the others go on', async () => {
  const instance = await launch(user, { ...SMALL, ...on(c) });
  await c.kill();
  await fleet.until(c, 'lost');
  expect(refusal(await cloud.operator.try.delete('/admin/hosts/c'))).toMatchObject({ status: 409 });
  await user.delete(pathOf(instance), undefined, WAIT);
  await cloud.operator.delete('/admin/hosts/c', undefined, WAIT);
  expect(await cloud.operator.get('/admin/hosts')).toHaveLength(2);
  await reached(await launch(user, { ...SMALL, ...on(b) }));
});
