import { Database, log } from '#platform';
import { Ledger } from '#reconcile';
import { openDatabase } from '#dist/apps/server/src/database.js';
import { useCloud } from '../support/index.js';

log.level = 'warn';
const cloud = useCloud({ roles: [], docker: false });

test('a look at many resources takes the stalest at once, and spreads out the rest', async () => {
  const source = await openDatabase({
    DATABASE_URL: cloud.postgres.url,
    CLOUDYARD_DATABASE_POOL: 2,
  });
  const entries = await cloud.sql(`
    INSERT INTO job_executions (kind, queue, resource_id, updated_at)
    SELECT 'instance', 'provision', gen_random_uuid(), now() - n * interval '1 hour'
    FROM generate_series(5, 1, -1) n RETURNING resource_id AS id`);
  const minutesUntilDue = async (only) => {
    await cloud.sql('UPDATE job_executions SET due_at = NULL');
    const pace = { atOnce: 2, thenEveryMs: 60_000 };
    await new Ledger(new Database(source)).nudgeStalest(['provision'], null, pace, only);
    const rows = await cloud.sql(`
      SELECT round(extract(epoch FROM due_at - now()) / 60)::integer AS minutes
      FROM job_executions WHERE kind = 'instance' ORDER BY updated_at`);
    return rows.map(({ minutes }) => minutes);
  };
  try {
    expect(await minutesUntilDue()).toEqual([0, 0, 1, 2, 3]);
    expect(await minutesUntilDue([entries[4].id])).toEqual([0, 0, null, null, 1]);
    expect(await minutesUntilDue([])).toEqual([0, 0, null, null, null]);
  } finally {
    await source.destroy();
  }
});
