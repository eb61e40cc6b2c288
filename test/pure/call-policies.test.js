import { register } from 'prom-client';
import { CallPolicies } from '#dist/libs/drivers/docker/call-policies.js';

test('urgent calls pass while slow ones fill their bulkhead, and the metrics count both', async () => {
  const policies = new CallPolicies('crowded');
  let release;
  const slow = new Promise((resolve) => (release = resolve));
  const calls = Array.from({ length: 64 + 1000 }, () => policies.guard(false, () => slow));
  await expect(policies.guard(false, () => slow)).rejects.toThrow(/capacity exceeded/i);
  expect(await policies.guard(true, async () => 'done')).toBe('done');

  const metrics = await register.metrics();
  const normal = 'driver="docker",host="crowded",bulkhead="normal"';
  expect(metrics).toContain(`cloudyard_bulkhead_calls{${normal},state="running"} 64`);
  expect(metrics).toContain(`cloudyard_bulkhead_calls{${normal},state="waiting"} 1000`);
  expect(metrics).toContain(`cloudyard_bulkhead_rejections_total{${normal}} 1`);
  release();
  await Promise.all(calls);
  policies.close();
});
