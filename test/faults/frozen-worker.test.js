import { rowsOf } from '../support/crash-sweep.js';
import { eventually, page, TOOLBOX, until, useCloud, WAIT } from '../support/index.js';
import { Tripwire } from '../support/tripwire.js';

const cloud = useCloud({ roles: ['api'] });
const tripwire = new Tripwire(cloud);
let user;
beforeAll(async () => {
  await Promise.all([tripwire.spawnWorker(), tripwire.spawnWorker()]);
  user = await cloud.newUser();
  await user.post('/vpcs', { name: 'default' }, WAIT);
});
afterAll(() => tripwire.close());

/** Launches, and freezes the worker at a side effect. `thaw` lets it and its held traffic go on. */
async function launchAndFreeze(effect, side) {
  const launching = user.post('/instances', { name: 'web', image: TOOLBOX, ports: '0:80' });
  let sleeper, release, landed;
  const held = new Promise((resolve) => (release = resolve));
  tripwire.watch(
    launching.then(({ id }) => id),
    ({ name, when, worker }) => {
      if (name !== effect) return undefined;
      if (when === 'after' && worker === sleeper) landed = true;
      if (sleeper || when !== side) return undefined;
      (sleeper = worker).freeze();
      return held;
    },
  );
  const { id } = await launching;
  await eventually(() => Boolean(sleeper));

  const thaw = async () => {
    release();
    if (side === 'before' && effect.startsWith('docker')) await eventually(() => Boolean(landed));
    sleeper.thaw();
    const gaveUp = ({ resource_id, outcome }) => resource_id === id && outcome === 'lease_lost';
    await eventually(() => sleeper.logs.some(gaveUp));
    tripwire.unwatch();
  };
  return { id, thaw };
}

/** The ledger's entry changes whenever a live worker has a look. */
const stateOf = async (id) => ({
  rows: (await rowsOf(cloud, id)).filter(({ table }) => table !== 'job_executions'),
  events: await cloud.sql('SELECT id FROM events WHERE resource_id = $1 ORDER BY id', [id]),
});

test.each([
  ['docker: POST /containers/create', 'before'],
  ['docker: POST /containers/:id/start', 'after'],
  ['postgres: commit to instances, events', 'before'],
])('a worker frozen at "%s" (%s) changes no row when it wakes', async (effect, side) => {
  const { id, thaw } = await launchAndFreeze(effect, side);
  const instance = await until(user, `/instances/${id}`, { status: 'RUNNING' });
  expect(await page(instance)).toContain('Hello');
  // The sleeper would write RUNNING, so the truth must by now be something else.
  await user.post(`/instances/${id}/stop`, {}, WAIT);
  await cloud.idle(id);
  const before = await stateOf(id);

  await thaw();
  await cloud.idle(id);
  expect(await stateOf(id)).toEqual(before);
  expect(await cloud.containers(id)).toMatchObject([
    { Id: instance.container_id, State: 'exited' },
  ]);
  await user.delete(`/instances/${id}`, undefined, WAIT);
});

test('a container that a frozen worker makes for an instance since deleted is removed', async () => {
  const { id, thaw } = await launchAndFreeze('docker: POST /containers/create', 'before');
  await user.delete(`/instances/${id}`, undefined, WAIT);
  expect(await rowsOf(cloud, id)).toEqual([]);

  await thaw();
  await eventually(async () => expect(await cloud.containers(id)).toEqual([]));
  expect(await rowsOf(cloud, id)).toEqual([]);
});

test('a start that a frozen worker sends late is undone', async () => {
  const { id, thaw } = await launchAndFreeze('docker: POST /containers/:id/start', 'before');
  await user.post(`/instances/${id}/stop`, {}, WAIT);

  await thaw();
  await eventually(async () =>
    expect(await cloud.containers(id)).toMatchObject([{ State: 'exited' }]),
  );
  expect((await user.get(`/instances/${id}`)).status).toBe('STOPPED');
  await user.delete(`/instances/${id}`, undefined, WAIT);
});

test('on SIGTERM a worker hands its lease back, and does not leave it to lapse', async () => {
  const launching = user.post('/instances', { name: 'web', image: TOOLBOX });
  let leaver, release;
  const held = new Promise((resolve) => (release = resolve));
  tripwire.watch(
    launching.then(({ id }) => id),
    ({ name, worker }) => {
      if (leaver || name !== 'docker: POST /containers/create') return undefined;
      leaver = worker;
      return held;
    },
  );
  const { id } = await launching;
  await eventually(() => Boolean(leaver));

  expect(await leaver.kill('SIGTERM')).toBe(0);
  release();
  expect(leaver.logs).toContainEqual(
    expect.objectContaining({ resource_id: id, outcome: 'handed_back' }),
  );
  const owners = await cloud.sql('SELECT lease_owner FROM job_executions WHERE resource_id = $1', [
    id,
  ]);
  expect(String(owners[0].lease_owner)).not.toMatch(new RegExp(`:${leaver.pid}$`));
  await until(user, `/instances/${id}`, { status: 'RUNNING' });
});
