// `npm run drill -- crashes hosted` kills a worker at every point of these operations.
import { HOSTED, HOSTED_FIELDS } from '../support/crash-scenarios/hosted.js';
import { AT_ONCE } from '../support/crash-scenarios/scenario.js';
import { assertGone, crashSweep } from '../support/crash-sweep.js';
import { connectionOf, createNotes, notesOf } from '../support/databases.js';
import { eventually, longTest, until, useLongCloud } from '../support/index.js';
import { Tripwire } from '../support/tripwire.js';

const cloud = useLongCloud({ roles: ['api'], docker: false, neon: true });
const CREATION = 'neon: POST /projects';

for (const [name, point] of [
  ['hosted-create', `after ${CREATION}`],
  ['hosted-rotate', 'after postgres: commit to replica_sets'],
  ['hosted-delete', 'after neon: DELETE /projects'],
]) {
  longTest(`${name} happens once, though its worker is killed ${point}`, async () => {
    const scenario = HOSTED[name](cloud, await cloud.newUser());
    expect(await crashSweep(cloud, scenario, [point])).toMatchObject([{ point }]);
  });
}

/** Requests a database, and calls `interrupt` when its worker's request to Neon is at `point`. */
async function withCreation(point, interrupt, check) {
  const [tripwire, user] = [new Tripwire(cloud), await cloud.newUser()];
  try {
    await tripwire.spawnWorker();
    let isReached;
    const made = user.post('/databases', { name: 'db', ...HOSTED_FIELDS }, AT_ONCE);
    tripwire.watch(
      made.then(({ id }) => id),
      ({ name, when, worker }) => {
        if (`${when} ${name}` !== point) return;
        tripwire.unwatch();
        isReached = true;
        return interrupt(worker);
      },
    );
    await eventually(() => isReached === true);
    await cloud.spawn('worker');
    await check(user, await made);
  } finally {
    await Promise.all(cloud.workers.map((worker) => worker.kill()));
    tripwire.close();
  }
}

longTest('no second project is made while Neon cannot list the first', () =>
  withCreation(
    `after ${CREATION}`,
    (worker) => ((cloud.neon.isSlowToList = true), worker.kill()),
    async (user, db) => {
      await until(user, '/databases/db', { status_reason: expect.stringMatching(/cannot list/) });
      cloud.neon.isSlowToList = false;
      await until(user, '/databases/db', { status: 'RUNNING' });
      expect(cloud.neon.projectsOf(db)).toHaveLength(1);
    },
  ),
);

for (const isDeleted of [false, true]) {
  const whose = isDeleted ? 'a deleted database' : 'a running database';
  longTest(`the project that a frozen worker makes late for ${whose} is removed`, () => {
    let release;
    const { neon } = cloud;
    const freeze = (worker) => (worker.freeze(), new Promise((resolve) => (release = resolve)));
    return withCreation(`before ${CREATION}`, freeze, async (user, db) => {
      await until(user, '/databases/db', { status: 'RUNNING' }, { withinMs: 60_000 });
      const connection = await connectionOf(user, db);
      await createNotes(connection);
      if (isDeleted) {
        await user.delete('/databases/db', undefined, AT_ONCE);
        await assertGone(cloud, user, '/databases', db.id);
      }
      const ids = () => neon.projectsOf(db).map(({ id }) => id);
      const before = ids();
      neon.requests = [];
      release();
      await eventually(() => neon.requests.some(({ status }) => status === 201));
      await cloud.sql(`UPDATE job_executions SET due_at = now() WHERE kind = 'hosted-scan'`);
      await eventually(() => expect(ids()).toEqual(before), { withinMs: 90_000 });
      if (!isDeleted) expect(await notesOf(connection)).toEqual([]);
    });
  });
}
