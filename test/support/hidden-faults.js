// Faults that a kind's own `status` does not show, and that `observed` must.
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { containerOf, newDatabase, runIn } from './databases.js';
import { launch, times, TOOLBOX, until, WAIT } from './index.js';
import { newGroup } from './scaling.js';
import { addTarget, newBalancer } from './traffic.js';

/** A tenant gets one of these two slots, so a few slow stops keep all its other work waiting. */
export const CLOUD_OPTIONS = {
  roles: ['api', 'worker'],
  images: ['postgres17'],
  env: { CLOUDYARD_PROVISION_CONCURRENCY: '2' },
};

const WEB = { cmd: ['busybox', 'httpd', '-f', '-p', '80'] };
const IGNORES_STOP = { cmd: ['sh', '-c', 'trap "" TERM; sleep 600'] };

const hasHealth = (health, reason = /^/) => ({
  observed: { health, reason: expect.stringMatching(reason) },
});

/** Resolves to resources that are all healthy. */
export async function makeSubjects(cloud) {
  const user = await cloud.newUser();
  const database = await newDatabase(user, 'postgres');
  const web = await launch(user, WEB);
  const balancer = await newBalancer(user);
  await addTarget(user, balancer, web);
  const group = await newGroup(user, { desired_count: 1 });
  const paths = {
    database: database.path,
    balancer: `/lb/${balancer.id}`,
    instance: `/instances/${web.id}`,
    group: group.path,
  };
  for (const path of Object.values(paths)) await until(user, path, hasHealth('healthy'));
  return { cloud, user, database, web, group, paths };
}

const everywhere = (paths, expected) => paths.map((path) => [path, expected]);

/**
 * Each causes its fault. It resolves to what must then be observed, as pairs of a path and its fields,
 * and to what undoes the fault.
 */
export const HIDDEN_FAULTS = {
  'a balancer with no healthy target': async ({ user, paths }) => {
    await user.post(`${paths.instance}/stop`, undefined, WAIT);
    return {
      expected: [
        [paths.balancer, { status: 'ACTIVE', ...hasHealth('degraded', /no healthy target/) }],
      ],
      undo: () => user.post(`${paths.instance}/start`, undefined, WAIT),
    };
  },

  'a group whose rollout has halted': async ({ group, paths }) => {
    await group.change({ image: 'cloudyard/absent' }, { Prefer: 'wait=0' });
    const { observed } = hasHealth('degraded', /Template 2 is not used/);
    const halted = { ...observed, settled: true, error: expect.stringMatching(/absent/) };
    return {
      expected: [
        [
          paths.group,
          { observed: halted, image: TOOLBOX, template: { image: 'cloudyard/absent' } },
        ],
      ],
      undo: () => group.change({ image: TOOLBOX }),
    };
  },

  'a Postgres with a full disk': async ({ cloud, user, database, paths }) => {
    const container = await containerOf(cloud, user, database);
    const inData = (script) => runIn(container, `. /etc/cloudyard/plan; cd $DATA; ${script}`);
    await inData('fallocate -l $(($(df -B1 --output=avail . | tail -n 1) - 4000000)) filler');
    return {
      expected: [[paths.database, hasHealth('degraded', /disk is full/)]],
      undo: () => inData('rm filler'),
    };
  },

  'a dead primary while workers are busy': async ({ cloud, user, database, paths }) => {
    const slow = await times(3, () => launch(user, IGNORES_STOP));
    const container = await containerOf(cloud, user, database);
    for (const { id } of slow)
      await user.post(`/instances/${id}/stop`, undefined, { Prefer: 'wait=0' });
    await container.kill();
    return {
      expected: [
        [paths.database, { status: 'RUNNING', ...hasHealth('failed', /server is not running/) }],
      ],
      async undo() {
        for (const { container_id: id } of slow)
          await cloud.docker.getContainer(id).remove({ force: true });
        // It is not healthy again before a new server runs.
        const healed = await until(user, paths.database, hasHealth('healthy'), { everyMs: 20 });
        const { State } = await cloud.docker.getContainer(healed.container_id).inspect();
        expect(State.Running).toBe(true);
      },
    };
  },

  'an engine that does not answer': ({ cloud, paths }) => {
    const runFolder = dirname(new URL(cloud.engine.host).pathname);
    const pid = Number(readFileSync(`${runFolder}/docker.pid`, 'utf8'));
    process.kill(pid, 'SIGSTOP');
    const silent = hasHealth('unknown', /engine is not answering/);
    return {
      expected: everywhere([paths.database, paths.balancer, paths.instance], silent),
      undo: () => process.kill(pid, 'SIGCONT'),
    };
  },

  'an engine that is down': async ({ cloud, paths }) => {
    await cloud.engine.stop();
    const down = hasHealth(expect.stringMatching(/unknown|failed/), /not (answering|running)/);
    return {
      expected: everywhere([paths.database, paths.balancer, paths.instance], down),
      undo: () => cloud.engine.start(),
    };
  },

  'no worker': async ({ cloud, paths }) => {
    await Promise.all(cloud.workers.map((worker) => worker.kill()));
    return {
      expected: everywhere(Object.values(paths), hasHealth('unknown', /No worker/)),
      undo: () => cloud.spawn('worker'),
    };
  },

  'a server killed for memory': async ({ cloud, user, database, paths }) => {
    await runIn(await containerOf(cloud, user, database), 'tail /dev/zero || true');
    return {
      expected: [
        [paths.database, hasHealth('degraded', /ran out of memory \(its limit is \d+ MB\)/)],
      ],
      // It is degraded for five minutes.
      undo: () => cloud.sql('UPDATE datastores SET out_of_memory_at = NULL'),
    };
  },
};

/** Resolves to how long it took until the fault was observed, once all is healthy again. */
export async function observeFault(subjects, name) {
  const { user, paths } = subjects;
  const { expected, undo } = await HIDDEN_FAULTS[name](subjects);
  const causedAtMs = performance.now();
  try {
    for (const [path, fields] of expected) await until(user, path, fields, { everyMs: 200 });
    return performance.now() - causedAtMs;
  } finally {
    await undo();
    for (const path of Object.values(paths))
      await until(user, path, hasHealth('healthy'), { withinMs: 60_000 });
  }
}
