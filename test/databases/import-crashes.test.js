// The two crashes that matter most to an import. The `crashes` drill has every other point.
import { query } from '../support/clients.js';
import { eventsOf, newDatabase, notesOf } from '../support/databases.js';
import { uploadDump } from '../support/dumps.js';
import { eventually, longTest, until, useLongCloud } from '../support/index.js';

const cloud = useLongCloud({ roles: ['api', 'worker'], images: ['postgres17', 'mariadb'] });

const ENGINES = {
  postgres: {
    sleep: 'SELECT pg_sleep(8)',
    sleeping: "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'",
  },
  mysql: {
    sleep: 'DO sleep(8)',
    sleeping: "SELECT count(*) FROM information_schema.processlist WHERE state = 'User sleep'",
  },
};

for (const [engine, { sleep, sleeping }] of Object.entries(ENGINES)) {
  longTest(
    `${engine} loads a dump once, if a worker dies within the load and another after it`,
    async () => {
      const user = await cloud.newUser();
      const db = await newDatabase(user, engine);
      const { id } = await user.post(`${db.path}/imports`, {});
      // A second load would succeed, and double the rows.
      const dump = `CREATE TABLE IF NOT EXISTS notes (n int); INSERT INTO notes VALUES (1); ${sleep};
      INSERT INTO notes VALUES (2);`;
      const isSleeping = async () => (await query(db.connection, sleeping)) === '1';
      await uploadDump(user, id, dump);

      await eventually(isSleeping);
      await cloud.workers[0].kill();
      const [helper] = await cloud.containers(id);
      await cloud.docker.getContainer(helper.Id).kill();
      await eventually(async () => !(await isSleeping()));

      // The helper has all of its input, and so goes on to commit without a worker.
      await cloud.spawn('worker');
      await eventually(isSleeping, { withinMs: 60_000 });
      await cloud.workers[0].kill();
      await eventually(async () => expect(await notesOf(db.connection)).toEqual([1, 2]));

      await cloud.spawn('worker');
      await until(user, `/database-transfers/${id}`, { status: 'SUCCEEDED' }, { withinMs: 90_000 });
      expect(await notesOf(db.connection)).toEqual([1, 2]);
      expect((await eventsOf(cloud, db)).filter((it) => it.includes('IMPORT_'))).toEqual([
        'DATABASE_IMPORT_SUCCEEDED',
      ]);
    },
  );
}
