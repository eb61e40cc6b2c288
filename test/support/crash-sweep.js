import { Tripwire } from './tripwire.js';
import { eventually, times, timeUntil } from './wait.js';

const TAKEOVER_LIMIT_MS = 5000;

/**
 * Kills a worker before, and then after, each side effect of one operation.
 *
 * A rehearsal finds the effects, so a new one is swept without being listed. For each crash:
 * `arrange()` sets the scene, `act(scene)` makes the request and resolves to the id (or the ids) of
 * what is worked on, and `assert(id, scene)` waits for the result, checks it and clears it away.
 * `isDone(scene)` is for work that holds its lease while idle, so that the ledger cannot tell.
 *
 * @param cloud has an api and no worker.
 * @param only points to crash at, in place of all.
 * @param kept a tripwire whose workers go on to the next sweep, which saves starting them.
 * @returns every crash, with the time that the other worker took to take over.
 */
export async function crashSweep(cloud, scenario, only, kept) {
  const { arrange = async () => undefined, act, assert, isDone = async () => true } = scenario;
  const tripwire = kept ?? new Tripwire(cloud);

  async function play(onPoint) {
    const scene = await arrange();
    await quiet(cloud);
    const ids = act(scene).then((some) => [some].flat());
    const pointOf = numbering();
    tripwire.watch(ids, (effect) => onPoint(pointOf(effect), effect.worker, ids));
    return { id: (await ids)[0], scene };
  }

  async function rehearse() {
    const points = new Set();
    const { id, scene } = await play((point) => void points.add(point));
    await eventually(() => isDone(scene));
    await quiet(cloud);
    tripwire.unwatch();
    await assert(id, scene);
    return points;
  }

  /** Resolves to no crash if this run went another way than the rehearsal, and passed no such point. */
  async function crashAt(point) {
    let crash, isOver;
    const { id, scene } = await play(async (reached, worker, ids) => {
      if (crash || isOver || reached !== point) return;
      tripwire.unwatch();
      const death = worker.kill();
      crash = death.then(async () => takeover(cloud, await ids));
      await death;
    });
    await eventually(async () => Boolean(crash) || ((await isDone(scene)) && isQuiet(cloud)));
    isOver = true;
    if (!crash) console.error(`Not reached: ${point}`);
    const takeoverMs = await crash;
    await Promise.all([assert(id, scene), crash && tripwire.spawnWorker()]);
    return crash ? [{ point, takeoverMs }] : [];
  }

  try {
    await times(2 - (kept ? cloud.workers.length : 0), () => tripwire.spawnWorker());
    const points = [...(only ?? (await rehearse()))];
    const crashes = [];
    for (const point of points) {
      const crash = await crashAt(point).catch((error) => {
        throw new Error(`Killed ${point}: ${error.message}`, { cause: error });
      });
      crashes.push(...crash);
    }
    const slowestMs = Math.max(...crashes.map(({ takeoverMs }) => takeoverMs));
    console.error(
      `${crashes.length} crashes of ${points.length}; the slowest takeover took ${slowestMs} ms`,
    );
    expect(crashes.filter(({ takeoverMs }) => takeoverMs > TAKEOVER_LIMIT_MS)).toEqual([]);
    return crashes;
  } finally {
    if (!kept) {
      await Promise.all(cloud.workers.map((worker) => worker.kill('SIGTERM')));
      tripwire.close();
    }
  }
}

/** Names the points of one run. Each repeat of an outside call is one, and of a commit is not. */
function numbering() {
  const seen = [];
  return ({ name, subject, when }) => {
    const point = `${when} ${name}${subject && ` (${subject})`}`;
    seen.push(point);
    const nth = seen.filter((other) => other === point).length;
    return nth > 1 && !name.startsWith('postgres') ? `${point} #${nth}` : point;
  };
}

async function isQuiet(cloud) {
  const busy = `SELECT 1 FROM job_executions WHERE queue IN
                  ('failover', 'network', 'wal', 'provision', 'pull', 'pipeline', 'transfer', 'autoscaler')
                AND kind NOT IN ('host', 'host-membership') AND (due_at <= now() OR settled_generation < generation)`;
  return (await cloud.sql(busy)).length === 0;
}

const quiet = (cloud) => eventually(() => isQuiet(cloud));

/** The time until all that was due has a newer lease, or 0 if the dead worker had left nothing. */
async function takeover(cloud, ids) {
  const sql = `SELECT id || ' ' || fencing_token AS lease FROM job_executions
               WHERE resource_id = ANY($1) AND due_at <= now()`;
  const leases = async () => (await cloud.sql(sql, [ids])).map(({ lease }) => lease);
  const startedMs = performance.now();
  const atDeath = await leases();
  if (atDeath.length === 0) return 0;
  const lookedMs = Math.round(performance.now() - startedMs);
  const isOver = async () => !(await leases()).some((lease) => atDeath.includes(lease));
  return lookedMs + (await timeUntil(isOver));
}

const HISTORY =
  /^(events|audit_entries|tombstones|alerts|logs|log_(sources|segments|drain_positions)|usage_.*)$/;

/** Every row that still refers to a resource, apart from its history. */
export async function rowsOf(cloud, id) {
  const all = await cloud.sql(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`);
  const tables = all.filter(({ tablename }) => !HISTORY.test(tablename));
  const searches = tables.map(
    ({ tablename }) =>
      `SELECT '${tablename}' AS "table", t::text AS "row" FROM ${tablename} t WHERE strpos(t::text, $1) > 0`,
  );
  return cloud.sql(`${searches.join(' UNION ALL ')} ORDER BY 1, 2`, [id]);
}

/** Waits for a deleted resource to go, which leaves nothing on the host or in the database. */
export async function assertGone(cloud, user, path, id) {
  await eventually(async () => expect((await user.try.get(`${path}/${id}`)).status).toBe(404));
  expect([await cloud.leftovers(id), await rowsOf(cloud, id)]).toEqual([[], []]);
}
