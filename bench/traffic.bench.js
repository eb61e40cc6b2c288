// How soon traffic follows a change, beside a bare create and start of a container in the same run.
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, WAIT } from '../test/support/index.js';
import {
  addTarget,
  ask,
  associate,
  disassociate,
  launchServer,
  newBalancer,
  removeTarget,
  steadyLoad,
} from '../test/support/traffic.js';
import { bareStart, benchmark, median, timed } from './measure.js';

const ROUNDS = 11;
const CHANGES = 50;
const LIMITS_MS = { 'killed target': 3000, 'elastic IP move': 2000 };
const OFTEN = { everyMs: 20 };

async function rounds(measure) {
  const samples = [];
  for (let round = 0; round < ROUNDS; round++) samples.push(await measure(round));
  return samples;
}

/** Until the API says so, which is after HAProxy has stopped choosing it. */
async function killTarget(cloud, user, lb, target, round) {
  const healthIs = (wanted) => async () => {
    const targets = await user.get(`/lb/${lb.id}/targets`);
    return targets.some((it) => it.instance_id === target.id && it.health === wanted);
  };
  await eventually(healthIs('healthy'));
  // Kills fall anywhere between two checks.
  await sleep((round / ROUNDS) * 1000);
  const [ms] = await timed(async () => {
    await cloud.docker.getContainer(target.container_id).kill();
    await eventually(healthIs('unhealthy'), OFTEN);
  });
  await user.post(`/instances/${target.id}/start`, undefined, WAIT);
  return ms;
}

async function move(user, eip, to) {
  const [ms] = await timed(async () => {
    await disassociate(user, eip);
    await associate(user, eip, to);
    await eventually(async () => (await ask(eip.public_ip)) === to.name, OFTEN);
  });
  return ms;
}

async function churn(user, lb, servers) {
  const load = steadyLoad(lb.endpoint);
  for (let round = 0; round < CHANGES / 2; round++) {
    await addTarget(user, lb, servers[(round + 1) % 2]);
    await removeTarget(user, lb, servers[round % 2]);
  }
  const { answers, failures } = await load.stop();
  const requests = Object.values(answers).reduce((sum, count) => sum + count, failures.length);
  return { what: `${CHANGES} changes`, requests, failed: failures.length, met: !failures.length };
}

await benchmark({ limits_ms: LIMITS_MS }, async (cloud) => {
  const user = await cloud.newUser();
  const vpc = await user.post('/vpcs', { name: 'default' });
  const fields = { ports: '0:80', restart_policy: 'never' };
  const servers = [await launchServer(user, 'a', fields), await launchServer(user, 'b', fields)];
  const lb = await newBalancer(user);
  const eip = await user.post('/elastic-ips');
  await addTarget(user, lb, servers[0]);
  await associate(user, eip, servers[0]);

  const changes = await churn(user, lb, servers);
  await addTarget(user, lb, servers[0]);
  const samples = {
    'bare start': await rounds(() => bareStart(cloud, vpc)),
    'killed target': await rounds((round) => killTarget(cloud, user, lb, servers[0], round)),
    'elastic IP move': await rounds((round) => move(user, eip, servers[(round + 1) % 2])),
  };
  const times = Object.entries(samples).map(([what, own]) => ({
    what,
    median_ms: Math.round(median(own)),
    worst_ms: Math.round(Math.max(...own)),
    ratio: Number((median(own) / median(samples['bare start'])).toFixed(2)),
    ...(LIMITS_MS[what] && { met: Math.max(...own) < LIMITS_MS[what] }),
  }));
  return [...times, changes];
});
