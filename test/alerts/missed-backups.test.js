import { newWebhook, QUICK_ALERTS } from '../support/alerts.js';
import { newCache } from '../support/databases.js';
import { useEndpoint } from '../support/endpoint.js';
import { eventually, longTest, useLongCloud } from '../support/index.js';
import { newVolume } from '../support/storage.js';

const cloud = useLongCloud({ images: ['redis'], env: QUICK_ALERTS });
const endpoint = useEndpoint();
const YEARLY = { backup_schedule: '@yearly' };

for (const [noun, make, table, work] of [
  ['volume', newVolume, 'volumes', 'volume-backups'],
  ['cache', newCache, 'replica_sets', 'backups'],
]) {
  longTest(
    `a ${noun}'s backup that no worker gets to raises one alert, which ends once it is taken`,
    async () => {
      const user = await cloud.newUser();
      const webhook = await newWebhook(user, endpoint);
      const { id } = await make(user, YEARLY);
      const setDue = (time) =>
        cloud.sql(
          `UPDATE job_executions SET due_at = ${time} WHERE kind = $1 AND tenant_id = $2 AND lease_owner IS NULL RETURNING 1`,
          [work, user.tenantId],
        );
      await eventually(async () =>
        expect(await setDue(`now() + interval '1 day'`)).toHaveLength(1),
      );
      await cloud.sql(
        `UPDATE ${table} SET next_backup_at = now() - interval '20 minutes' WHERE tenant_id = $1`,
        [user.tenantId],
      );

      const [{ alert }] = await webhook.told(['opened']);
      expect(alert).toMatchObject({
        rule: 'backup_failed',
        resource_id: id,
        reason: expect.stringMatching(/late|not begun/),
      });
      await setDue('now()');
      await webhook.told(['opened', 'resolved']);
      await eventually(async () =>
        expect(await user.get('/snapshots')).toMatchObject([{ status: 'AVAILABLE' }]),
      );
    },
  );
}
