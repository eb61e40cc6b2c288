// What an operation needs beyond the document's examples, to be accepted.
import { FRESH } from './schema-values.js';
import { WEBHOOK_SECRET } from '../previews.js';
import { accountHintsOf } from './accounts.js';

/**
 * `has` replaces the resources in the path. `body`, `query` and `headers` are what requests start
 * from, and `fixedQuery` is what none may change, since it would then wait for as long as it says.
 * `hasOnlyGiven` keeps what other requests have made out of the path.
 */
const hintsOf = ({ has, guest, accounts }) => ({
  ...accountHintsOf(accounts),
  'put /clusters/{id}/backup-policy': { body: { retention_days: 7 } },
  'get /queues/{id}/messages': { fixedQuery: { wait_seconds: 0 } },
  'patch /queues/{id}/messages/{receipt_handle}': { has: { queues: has.busy } },
  'delete /queues/{id}/messages/{receipt_handle}': { has: { queues: has.busy } },
  'post /functions/{id}/invoke': { query: { async: true }, fixedQuery: { async: true } },
  'post /pipelines/{id}/webhook/{provider}': {
    headers: { 'X-Gitlab-Token': WEBHOOK_SECRET, 'X-Gitlab-Event': 'Push Hook' },
    body: { ref: 'refs/heads/main', after: 'a'.repeat(40) },
  },
  'post /alerts/channels': { body: { email: guest.email } },
  'post /admin/alerts/channels': { body: { email: guest.email } },
  'get /admin/alerts/channels/{id}': { has: { channels: { id: 'operators' } } },
  'delete /admin/alerts/channels/{id}': { has: { channels: has.adminChannel } },
  'patch /admin/alerts/channels/{id}': { has: { channels: { id: 'operators' } } },
  'post /admin/alerts/channels/{id}/redrive': { has: { channels: { id: 'operators' } } },
  'post /databases/{id}/promote': { has: { databases: has.replica } },
  'post /databases/{id}/switchover': { has: { databases: has.replica } },
  'delete /databases/{id}': { has: { databases: has.replica } },
  'post /admin/hosts': {
    body: { ssh: has.sshLogin },
    known: { url: ['ssh://root@nowhere.invalid'], address: ['192.0.2.2'] },
  },
  'post /queues/{id}/redrives': { body: { destination_queue_id: has.spare.id } },
  'post /databases/restore': { body: { snapshot_id: has.databaseSnapshot.id } },
  'post /caches/restore': { known: { snapshot_id: [has.cacheSnapshot.id] } },
  'post /snapshots/{id}/verify': { has: { snapshots: has.databaseSnapshot } },
  'get /storage/presigned/{bucket}/{key}': {
    has: { bucket: { id: has.bucket.name } },
    query: has.presigned.get,
  },
  'put /storage/presigned/{bucket}/{key}': {
    has: { bucket: { id: has.bucket.name } },
    query: has.presigned.put,
  },
  'delete /storage/buckets/{bucket}': { query: { force: true } },
  'post /autoscaling/groups/{id}/policies': {
    body: { metric_type: 'cpu', target_value: 50, scale_out_step: 1, scale_in_step: 1 },
  },
  'post /autoscaling/groups/{id}/rollback': { body: { revision: 1 }, has: { groups: has.bound } },
  'post /autoscaling/groups/{id}/rotate-keys': { has: { groups: has.bound } },
  'get /jobs/{id}': { has: { jobs: has.endedJob } },
  'get /jobs/{id}/logs': { has: { jobs: has.endedJob }, hasOnlyGiven: true },
  'post /jobs/{id}/cancel': { has: { jobs: has.runningJob } },
  'delete /service-accounts/{id}/keys/{key_id}': { has: { keys: has.accountKey } },
  'get /stacks/runs/{id}': { has: { runs: has.stackRun } },
  'post /stacks/runs/{id}/cancel': { has: { runs: has.stackRun } },
  'post /previews/{id}/approve': { body: { commit: has.previews.commit } },
  'post /autoscaling/metrics': { body: { metric: 'orders', value: 1 } },
  'post /autoscaling/simulate': {
    body: { group_id: has.groups.id, series: 'time,cpu\n0,1\n60,2' },
  },
  'post /vpcs/{id}/subnets': {
    known: {
      cidr_block: [has.vpcs.cidr_block.replace(/(\d+)\.0\/\d+$/, (_, it) => `${+it + 1}.0/24`)],
    },
  },
  'post /security-groups/{id}/rules': { body: { cidr: '10.1.0.0/16' } },
  'post /cron/jobs': { body: { target_function_id: has.functions.id } },
  'put /domains/{id}/certificate': { body: has.certificate },
  'post /domains/{id}/renew': { has: { domains: has.renewable } },
  'post /admin/domain-grants': { body: { tenant_id: guest.tenantId } },
  'post /auth/register': { known: { email: [`${FRESH}@example.com`] } },
  'post /auth/keys/{id}/regenerate': { has: { keys: has.spareKey } },
  // The caller's own tenant is left in working order.
  'patch /admin/tenants/{id}': { has: { tenants: { id: guest.tenantId } } },
  'post /admin/tenants/{id}/transfer': {
    has: { tenants: { id: guest.tenantId } },
    known: { to: ['operator@localhost'] },
  },
  'delete /admin/tenants/{id}': { has: { tenants: { id: guest.tenantId } } },
  'put /admin/tenants/{id}/quota': { has: { tenants: { id: guest.tenantId } } },
});

export const hintsFor = ({ method, path }, world) => hintsOf(world)[`${method} ${path}`] ?? {};
