// A client writes through one connection string while the primary meets each fault. Beside each
// server another writes to it directly, which would show two primaries. Names given narrow the run.
import { execFileSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { expect } from 'expect';
import { Cloud, scratch } from '../support/cloud.js';
import { isSandboxed } from '../support/sandbox.js';
import { eventually } from '../support/wait.js';
import { queryOnce, witness, Writer } from './failover/clients.js';
import { CloudyardCluster } from './failover/cloudyard.js';
import { PATRONI_IMAGE, PATRONI_SETTINGS, PatroniCluster } from './failover/patroni.js';

globalThis.expect = expect;
if (!isSandboxed) throw new Error('This drill needs root on Debian, for an engine of its own.');

const RESUME_LIMIT_MS = 5000;
const ROWS_EACH_SIDE = 100;
const cloud = new Cloud();

async function signal(container, name, isChosen = () => true) {
  const { Processes } = await container.top({ ps_args: '-o pid,args' });
  for (const [pid] of Processes.filter(([, args]) => isChosen(args))) {
    try {
      process.kill(Number(pid), name);
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  }
}

const kill = ({ container }) => container.kill();
const killWithWorker = (condition) => (primary, cluster) =>
  Promise.all([cluster.killWorkerWhen(condition), kill(primary)]);

/** The engine reports neither the freeze nor the cut, so each must be found out. */
const FAULTS = {
  killed: kill,
  'server crashed': ({ container }) =>
    signal(container, 'SIGKILL', (args) => /^(\S*postgres -D|mariadbd)/.test(args)),
  frozen: ({ container }) => signal(container, 'SIGSTOP'),
  'cut off': ({ pid }) =>
    execFileSync('nsenter', ['-t', pid, '-n', 'ip', 'link', 'set', 'eth0', 'down']),
};
const WORKER_FAULTS = {
  'killed, and the worker while fencing': killWithWorker(`primary_change->>'phase' = 'fencing'`),
  'killed, and the worker while promoting': killWithWorker(
    `primary_change->>'phase' = 'promoting'`,
  ),
};

const SUBJECTS = [
  ...['postgres', 'mysql'].flatMap((engine) =>
    [false, true].map((isSynchronous) => ({
      name: `${engine}-${isSynchronous ? 'sync' : 'async'}`,
      start: () => new CloudyardCluster().start(cloud, engine, isSynchronous),
      faults: { ...FAULTS, ...WORKER_FAULTS },
      isOurs: true,
      isSynchronous,
    })),
  ),
  ...Object.entries(PATRONI_SETTINGS).map(([name, settings]) => ({
    name: `patroni-${name}`,
    start: () => new PatroniCluster().start(cloud, settings),
    faults: FAULTS,
  })),
];

async function locate(server) {
  const container = cloud.docker.getContainer(server.id);
  return { ...server, container, pid: (await container.inspect()).State.Pid };
}

/** Whether the first server acknowledged a write that began after another had acknowledged one. */
function overlap([old, ...others]) {
  const heirMs = Math.min(...others.flatMap((it) => it.acknowledged.map(({ endedMs }) => endedMs)));
  const heirs = others.filter(({ acknowledged }) => acknowledged.length > 0);
  return heirs.length > 1 || old.acknowledged.some(({ startedMs }) => startedMs > heirMs);
}

async function survive(cluster, fault) {
  const servers = await Promise.all((await cluster.servers()).map(locate));
  const witnesses = await Promise.all(
    servers.map((server) => witness(server, scratch().file('.s.PGSQL.5432'))),
  );
  const writer = new Writer(cluster.ways);
  const writtenSince = (ms) => writer.acknowledged.filter(({ startedMs }) => startedMs > ms);
  let faultMs;
  try {
    await eventually(() => writtenSince(0).length >= ROWS_EACH_SIDE);
    expect(witnesses.map(({ acknowledged }) => acknowledged.length > 0)).toEqual([
      true,
      false,
      false,
    ]);
    faultMs = performance.now();
    await fault(servers[0], cluster);
    const struckMs = performance.now();
    await eventually(() => writtenSince(struckMs).length >= ROWS_EACH_SIDE, { withinMs: 120_000 });
  } finally {
    await Promise.all([writer, ...witnesses].map((it) => it.stop()));
  }

  const times = writer.acknowledged.map(({ endedMs }) => endedMs).filter((ms) => ms > faultMs);
  const gapMs = Math.max(...times.map((ms, n) => ms - (times[n - 1] ?? faultMs)));
  const way = cluster.ways[writer.failures % cluster.ways.length];
  const kept = new Set((await queryOnce(way, 'SELECT n FROM notes')).map(({ n }) => n));
  await cluster.heal(servers[0]);
  return {
    resumed_ms: Math.round(gapMs),
    failed_over: witnesses.slice(1).some(({ acknowledged }) => acknowledged.length > 0),
    two_primaries: overlap(witnesses),
    rows_lost: writer.acknowledged.filter(({ row }) => !kept.has(row)).length,
  };
}

function isPassed({ isSynchronous }, fault, result) {
  const isLate =
    ['killed', 'server crashed'].includes(fault) && result.resumed_ms > RESUME_LIMIT_MS;
  return !result.two_primaries && !isLate && !(isSynchronous && result.rows_lost > 0);
}

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { json: { type: 'boolean' } },
});
const subjects = SUBJECTS.filter(
  ({ name }) => positionals.length === 0 || positionals.some((start) => name.startsWith(start)),
);
if (subjects.length === 0) throw new Error(`The names are ${SUBJECTS.map(({ name }) => name)}`);

const results = [];
try {
  const images = ['postgres17', 'mariadb', PATRONI_IMAGE];
  await cloud.start({ roles: ['api', 'worker', 'worker'], images });
  for (const subject of subjects) {
    const cluster = await subject.start();
    for (const [fault, strike] of Object.entries(subject.faults)) {
      const result = await survive(cluster, strike);
      const verdict = subject.isOurs && { passed: isPassed(subject, fault, result) };
      results.push({ subject: subject.name, fault, ...result, ...verdict });
      console.error(JSON.stringify(results.at(-1)));
    }
    await cluster.servers();
    await cluster.stop();
  }
  expect(cloud.errorsLogged()).toEqual([]);
} finally {
  await cloud.stop();
}
if (values.json) console.log(JSON.stringify(results));
else console.table(results);
if (results.some(({ passed }) => passed === false)) process.exitCode = 1;
