import { Tripwire } from './tripwire.js';
import { eventually, timeUntil } from './wait.js';

const TAKEOVER_LIMIT_MS = 5000;

/**
 * Kills a worker before, and then after, each side effect of one operation.
 *
 * A rehearsal finds the effects, so a new one is swept without being listed. For each crash:
 * `arrange()` sets the scene, `act(scene)` makes the request and resolves to the resource's id, and
 * `assert(id, scene)` waits for the result, checks it and clears it away.
 *
 * @param cloud has an api and no worker.
 * @returns every crash, with the time that the other worker took to take over.
 */
export async function crashSweep(cloud, { arrange = async () => undefined, act, assert }) {
  const tripwire = new Tripwire(cloud);

  async function play(onEffect) {
    const scene = await arrange();
    await quiet(cloud);
    const id = act(scene);
    tripwire.watch(id, (effect) => onEffect(effect, id));
    return { id: await id, scene };
  }

  async function crashAt(point) {
    let crash;
    const { id, scene } = await play(async ({ name, when, worker }, id) => {
      if (crash || name !== point.name || when !== point.when) return;
      tripwire.unwatch();
      const death = worker.kill();
      crash = death.then(async () => takeover(cloud, await id));
      await death;
    });
    await eventually(() => Boolean(crash));
    const takeoverMs = await crash;
    await Promise.all([assert(id, scene), tripwire.spawnWorker()]);
    return { ...point, takeoverMs };
  }

  try {
    await Promise.all([tripwire.spawnWorker(), tripwire.spawnWorker()]);
    const effects = new Set();
    const rehearsal = await play(({ name }) => void effects.add(name));
    await quiet(cloud);
    tripwire.unwatch();
    await assert(rehearsal.id, rehearsal.scene);

    const crashes = [];
    for (const name of effects) {
      for (const when of ['before', 'after']) {
        const crash = await crashAt({ name, when }).catch((error) => {
          throw new Error(`Killed ${when} "${name}": ${error.message}`, { cause: error });
        });
        crashes.push(crash);
      }
    }
    const slowestMs = Math.max(...crashes.map(({ takeoverMs }) => takeoverMs));
    console.log(`${crashes.length} crashes; the slowest takeover took ${slowestMs} ms`);
    expect(crashes.filter(({ takeoverMs }) => takeoverMs > TAKEOVER_LIMIT_MS)).toEqual([]);
    return crashes;
  } finally {
    await Promise.all(cloud.workers.map((worker) => worker.kill('SIGTERM')));
    tripwire.close();
  }
}

function quiet(cloud) {
  const busy = `SELECT 1 FROM job_executions
                WHERE queue = 'provision' AND (due_at <= now() OR settled_generation < generation)`;
  return eventually(async () => (await cloud.sql(busy)).length === 0);
}

/** The time until a newer lease is taken, or 0 if the dead worker had left nothing to do. */
async function takeover(cloud, id) {
  const sql = 'SELECT fencing_token FROM job_executions WHERE resource_id = $1 AND due_at <= now()';
  const token = async () => (await cloud.sql(sql, [id]))[0]?.fencing_token;
  const startedMs = performance.now();
  const atDeath = await token();
  if (atDeath === undefined) return 0;
  const lookedMs = Math.round(performance.now() - startedMs);
  return lookedMs + (await timeUntil(async () => (await token()) !== atDeath));
}

/** Every row that still refers to a resource, apart from its history. */
export async function rowsOf(cloud, id) {
  const tables = await cloud.sql(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'public'
     AND tablename NOT IN ('events', 'audit_entries', 'tombstones')`,
  );
  const searches = tables.map(
    ({ tablename }) =>
      `SELECT '${tablename}' AS "table", t::text AS "row" FROM ${tablename} t WHERE strpos(t::text, $1) > 0`,
  );
  return cloud.sql(`${searches.join(' UNION ALL ')} ORDER BY 1, 2`, [id]);
}
