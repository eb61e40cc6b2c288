import { setImmediate as nextTurn } from 'node:timers/promises';
import { StartLimiter } from '#dist/libs/resources/instances/worker/start-limiter.js';

test("a tenant has as many starts under way as the host has cores, and holds up no other's", async () => {
  const limiter = new StartLimiter({ cpus: async () => 3 });
  const underWay = new Map();
  const start = (name, tenantId, hostId = 'first') =>
    limiter.run(
      { hostId, tenantId },
      () => new Promise((end, fail) => underWay.set(name, { end, fail })),
    );
  const starts = Promise.allSettled([
    ...[1, 2, 3, 4, 5].map((n) => start(n, 'greedy')),
    ...[start('modest', 'modest'), start('elsewhere', 'greedy', 'second')],
  ]);
  await nextTurn();
  expect([...underWay.keys()]).toEqual([1, 2, 3, 'modest', 'elsewhere']);

  underWay.get(1).fail(new Error('refused'));
  underWay.get(2).end('started');
  await nextTurn();
  expect([...underWay.keys()].slice(5)).toEqual([4, 5]);
  for (const { end } of underWay.values()) end();
  expect((await starts).slice(0, 2)).toMatchObject([
    { reason: { message: 'refused' } },
    { value: 'started' },
  ]);
});
