import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, TOOLBOX } from '../../test/support/index.js';
import { newQueue } from '../../test/support/queues.js';
import { eager, external, newGroup } from '../../test/support/scaling.js';
import { ask, newBalancer } from '../../test/support/traffic.js';
import { bareStart, median, timed } from '../measure.js';

const ROUNDS = 21;
const QUEUE_LIMIT_MS = 2000;
const WAKE_LIMIT_RATIO = 2;

const summary = (samples) => ({
  median_ms: Math.round(median(samples)),
  worst_ms: Math.round(Math.max(...samples)),
});

/** From sending the message that needs another replica, until the API shows that count. */
export async function queueToCount(cloud) {
  const user = await cloud.newUser();
  const queue = await newQueue(user);
  const group = await newGroup(user, { stop_grace_seconds: 0 });
  const metrics = [external('queue_messages', 1, { queue: queue.name })];
  await group.autoscale({ minReplicas: 0, metrics, behavior: eager() });
  const settledAt = (count) => async () => {
    const { status, desired_count: desired } = await group.get();
    return status === 'ACTIVE' && desired === count;
  };

  const samples = [];
  for (let round = 0; round < ROUNDS; round++) {
    const count = (round % 3) + 1;
    if (count === 1)
      for (const it of await queue.receive({ max_messages: 3 })) await queue.delete(it);
    await eventually(settledAt(count - 1));
    // Messages fall anywhere between two passes.
    await sleep((round / ROUNDS) * 1000);
    const [ms] = await timed(async () => {
      await queue.send('job');
      await eventually(async () => (await group.get()).desired_count === count, { everyMs: 20 });
    });
    samples.push(ms);
  }
  await group.delete();
  const times = summary(samples);
  return [{ what: 'queue to desired count', ...times, met: times.worst_ms <= QUEUE_LIMIT_MS }];
}

/** A request to a group with no member, taking turns with a bare start of the same image. */
export async function wakeUp(cloud) {
  const user = await cloud.newUser();
  const vpc = await user.post('/vpcs', { name: 'default' });
  const lb = await newBalancer(user);
  const group = await newGroup(user, { image: TOOLBOX, load_balancer_id: lb.id });

  const bare = [];
  const woken = [];
  for (let round = 0; round <= ROUNDS; round++) {
    await group.change({ desired_count: 0 });
    await cloud.idle(lb.id);
    const bareMs = await bareStart(cloud, vpc);
    await sleep(1000);
    const [ms] = await timed(() => ask(lb.endpoint, { timeoutMs: 30_000 }));
    await eventually(async () => (await group.get()).status === 'ACTIVE');
    // The first round warms both up.
    if (round === 0) continue;
    bare.push(bareMs);
    woken.push(ms);
  }
  await group.delete();
  const ratio = Number((median(woken) / median(bare)).toFixed(2));
  return [
    { what: 'bare start', ...summary(bare) },
    {
      what: 'request to a sleeping group',
      ...summary(woken),
      ratio,
      met: ratio <= WAKE_LIMIT_RATIO,
    },
  ];
}
