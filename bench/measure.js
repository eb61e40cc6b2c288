import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { Cloud, TOOLBOX } from '../test/support/cloud.js';

const TICK_MS = 10;

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export const rounded = (ratio) => Number(ratio.toFixed(2));

const proc = ({ pid }, file) => readFileSync(`/proc/${pid}/${file}`, 'utf8');
const mbOf = (server, field) =>
  Math.round(proc(server, 'status').match(`${field}:\\s*(\\d+)`)[1] / 1024);

export const peakMbOf = (server) => mbOf(server, 'VmHWM');
export const residentMbOf = (server) => mbOf(server, 'VmRSS');

/** Of all its threads, in the kernel and out of it. */
export function cpuMsOf(server) {
  const [userTicks, systemTicks] = proc(server, 'stat').split(') ')[1].split(' ').slice(11);
  return (Number(userTicks) + Number(systemTicks)) * TICK_MS;
}

/** Those that the command line names, or else all. */
export function partsNamed(parts) {
  const named = process.argv.slice(2).filter((word) => word in parts);
  return (named.length > 0 ? named : Object.keys(parts)).map((name) => parts[name]);
}

export async function timed(work) {
  const startedMs = performance.now();
  const result = await work();
  return [performance.now() - startedMs, result];
}

/** Each way's results. They swap places every round, and a first round warms them up. */
export async function inTurns(rounds, ways) {
  const results = new Map(ways.map((way) => [way, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const way of round % 2 ? ways : ways.toReversed()) {
      const result = await way(round);
      if (round > 0) results.get(way).push(result);
    }
  }
  return [...results.values()];
}

/** How long it takes to create and start a container with nothing but dockerode. */
export async function bareStart({ docker }, vpc) {
  const [ms, container] = await timed(async () => {
    const HostConfig = { NetworkMode: vpc.network_id };
    const made = await docker.createContainer({ Image: TOOLBOX, HostConfig });
    return made.start().then(() => made);
  });
  await container.remove({ force: true });
  return ms;
}

export async function report(cloud, facts, results) {
  const run = { ...facts, cores: cpus().length, docker: (await cloud.docker?.version())?.Version };
  if (process.argv.includes('--json')) return console.log(JSON.stringify({ ...run, results }));
  console.log(run);
  console.table(results);
}

/** Runs `measure` on a cloud with one api and one worker, and prints the rows that it resolves to. */
export async function benchmark(targets, measure, options) {
  const cloud = new Cloud();
  try {
    await cloud.start({ roles: ['api', 'worker'], ...options });
    await report(cloud, targets, await measure(cloud));
  } finally {
    await cloud.stop();
  }
}
