import { eventually, useCloud } from '../support/index.js';

const cloud = useCloud({ roles: ['api'], docker: false });

const metricsOf = async ({ url }) => (await fetch(`${url}/metrics`)).text();

/** A server that cannot drain exits with 1 after 25 s. */
const expectToDrain = async (server) => expect(await server.kill('SIGTERM')).toBe(0);

test('the api role has no processor', async () => {
  expect(await metricsOf(cloud.api)).not.toMatch(/^cloudyard_queue_slots\{/m);
});

test('a worker boots and drains while Redis is down', async () => {
  await cloud.redis.stop();
  await expectToDrain(await cloud.spawn('worker'));
});

test('a worker that booted without Redis takes work once Redis is back, and drains when it goes', async () => {
  const worker = await cloud.spawn('worker');
  await cloud.redis.start();
  await (await cloud.newUser()).post('/vpcs', { name: 'later' }, { Prefer: 'wait=0' });
  await eventually(async () =>
    expect(await metricsOf(worker)).toMatch(/^cloudyard_queue_wait_seconds_count\{.*\} [1-9]/m),
  );
  await cloud.redis.stop();
  await expectToDrain(worker);
});
