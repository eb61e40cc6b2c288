import { setTimeout as sleep } from 'node:timers/promises';
import { TOOLBOX, WAIT } from '../../test/support/index.js';
import { cpuMsOf, residentMbOf, rounded } from '../measure.js';

/** Two of the leader's rounds, so that both halves hold the same work. */
const SOAK_SECONDS = 600;
const TARGETS = { coreShare: 0.05, residentMb: 300, growth: 1.05 };
const CHURN_REST_MS = 100;

async function watch(server) {
  const startedMs = performance.now();
  const cpuBeforeMs = cpuMsOf(server);
  const samples = [];
  while (samples.length < SOAK_SECONDS) {
    await sleep(1000);
    samples.push(residentMbOf(server));
  }
  // Memory rises and falls with each collection, so a leak shows in how high it gets.
  const peaks = [samples.slice(0, SOAK_SECONDS / 2), samples.slice(SOAK_SECONDS / 2)].map((half) =>
    Math.max(...half),
  );
  return {
    coreShare: (cpuMsOf(server) - cpuBeforeMs) / (performance.now() - startedMs),
    residentMb: Math.max(...samples),
    growth: peaks[1] / peaks[0],
    eachMinute: samples.filter((_, at) => at % 60 === 59).join(' '),
  };
}

const rowOf = (what, figures, judged) => ({
  what,
  percent_of_core: rounded(100 * figures.coreShare),
  most_mib: figures.residentMb,
  growth: rounded(figures.growth),
  mib_each_minute: figures.eachMinute,
  met: judged.every((figure) => figures[figure] < TARGETS[figure]),
});

/** It must not be idle by being blind, so the instance that it looked at last stops without a word. */
export async function idle({ worker, cloud, engine }) {
  const [{ id }] = await cloud.sql(`
    SELECT instances.id FROM instances JOIN job_executions job ON resource_id = instances.id
    WHERE name LIKE 'web-%' ORDER BY job.updated_at DESC LIMIT 1`);
  const container = engine.stopUnseen(`cloudyard-instance-${id}`);
  const figures = await watch(worker);
  if (container.phase !== 'running') throw new Error('A container that stopped went unnoticed');
  return [rowOf('An idle worker', figures, Object.keys(TARGETS))];
}

/** One tenant after another launches an instance, reads its history and deletes it. */
export async function churn({ worker, cloud, tenants }) {
  let figures;
  const watching = Promise.all([worker, cloud.api].map(watch)).then((all) => (figures = all));
  let launches = 0;
  for (; !figures; launches++) {
    const { call } = tenants[launches % tenants.length];
    const { id } = await call('POST', '/instances', { name: 'passing', image: TOOLBOX }, WAIT);
    await call('GET', '/events');
    await call('DELETE', `/instances/${id}`, undefined, WAIT);
    await sleep(CHURN_REST_MS);
  }
  await watching;
  return ['worker', 'api'].map((role, at) =>
    rowOf(`The ${role}, through ${launches} launches`, figures[at], ['growth']),
  );
}
