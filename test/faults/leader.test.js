import { eventually, timeUntil, useCloud } from '../support/index.js';

const cloud = useCloud({ roles: ['api', 'worker', 'worker', 'worker'], docker: false });

const office = () => cloud.operator.get('/admin/leader');
const workerNamed = (name) => cloud.workers.find(({ pid }) => name?.endsWith(`:${pid}`));

async function believers(workers = cloud.workers) {
  const pages = await Promise.all(
    workers.map(async ({ url }) => (await fetch(`${url}/metrics`)).text()),
  );
  return workers.filter((_, at) => /^cloudyard_leader 1$/m.test(pages[at]));
}

/** Resolves once the api and all workers agree on one leader. */
const agreedLeader = () =>
  eventually(async () => {
    const { leader, term } = await office();
    const worker = workerNamed(leader);
    expect((await believers()).map(({ pid }) => pid)).toEqual([worker.pid]);
    return { worker, term };
  });

const succession = ({ worker, term }) =>
  timeUntil(async () => {
    const now = await office();
    return now.term > term && ![undefined, worker].includes(workerNamed(now.leader));
  });

test('of three workers one leads, and another does within 2 s of its kill -9', async () => {
  const first = await agreedLeader();
  void first.worker.kill();
  const tookMs = await succession(first);
  console.log(`a new leader ${tookMs} ms after kill -9`);
  expect(tookMs).toBeLessThan(2000);
  await cloud.spawn('worker');
  expect((await agreedLeader()).term).toBe(first.term + 1);
});

test('a frozen leader is replaced within 10 s, and steps down when it wakes', async () => {
  const first = await agreedLeader();
  first.worker.freeze();
  const tookMs = await succession(first);
  console.log(`a new leader ${tookMs} ms after a freeze`);
  expect(tookMs).toBeLessThan(10_000);

  first.worker.thaw();
  const next = await agreedLeader();
  expect(next.term).toBe(first.term + 1);
  expect(next.worker.pid).not.toBe(first.worker.pid);
});

test('a leader that is asked to resign hands over to another', async () => {
  const first = await agreedLeader();
  const next = await cloud.operator.post('/admin/leader/resign');
  expect(next.term).toBe(first.term + 1);
  expect(workerNamed(next.leader).pid).not.toBe(first.worker.pid);
});

test('recurring work runs when its time has come, and prunes old history', async () => {
  const user = await cloud.newUser();
  const age = `UPDATE events SET created_at = now() - interval '31 days' WHERE action = 'USER_REGISTER'`;
  await cloud.sql(age);
  await cloud.sql(`UPDATE schedules SET next_at = now() WHERE kind = 'housekeeping'`);
  await eventually(async () => {
    const actions = (await user.get('/events')).map(({ action }) => action);
    expect(actions).toEqual(['USER_LOGIN', 'TENANT_CREATE']);
  });
  const planned = `SELECT 1 FROM schedules WHERE kind = 'housekeeping' AND next_at > now()`;
  expect(await cloud.sql(planned)).toHaveLength(1);
});

test('without any engine, what needs a container is refused with the reason', async () => {
  const { status, body } = await cloud.operator.try.post('/vpcs', { name: 'none' });
  expect([status, body.error.message]).toEqual([
    503,
    expect.stringMatching(/needs a Docker engine/),
  ]);
  expect(await cloud.operator.get('/vpcs')).toEqual([]);
});
