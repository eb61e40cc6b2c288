import { SqlMigration } from './sql-migration.js';

export class UrgentWork1797800000026 extends SqlMigration {
  readonly sql = `
ALTER TABLE job_executions
  ADD leased_at timestamptz,
  ADD outages integer NOT NULL DEFAULT 0,
  ADD interruptions integer NOT NULL DEFAULT 0,
  ADD failing_since timestamptz;
CREATE INDEX ON job_executions (failing_since) WHERE failing_since IS NOT NULL;

UPDATE job_executions SET queue = 'wal' WHERE kind = 'backups';
UPDATE job_executions SET queue = 'network' WHERE kind IN ('host', 'lb', 'eip');
UPDATE job_executions SET queue = 'failover'
WHERE kind IN ('host-membership', 'database') OR (kind = 'replica-set' AND resource_id IN (
  SELECT set_id FROM datastores GROUP BY set_id HAVING count(*) > 1));

-- Work that is never given up now goes on. A VPC that was never made is still left to an operator.
UPDATE job_executions SET failing_since = dead_at, dead_at = NULL, due_at = now()
WHERE dead_at IS NOT NULL
  AND kind NOT IN ('database-restore', 'pipeline-run', 'redrive', 'reset-mail', 'restore',
                   'snapshot', 'snapshot-verify')
  AND resource_id NOT IN (SELECT id FROM vpcs WHERE network_id IS NULL);

ALTER TABLE replica_sets ADD work_error text, ADD backup_error text, ADD snapshot_failures jsonb;
ALTER TABLE snapshots ADD tries integer NOT NULL DEFAULT 0;

-- Their files are written again, with room for large headers.
UPDATE load_balancers SET saved_version = 0;

ALTER TABLE image_grants RENAME instance_id TO id;
CREATE TABLE image_pulls (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  host_id uuid NOT NULL,
  image text NOT NULL,
  login_digest text NOT NULL,
  sealed_login bytea,
  tenant_id uuid,
  status_reason text,
  UNIQUE (host_id, image, login_digest)
);
CREATE TABLE image_pull_waiters (
  entry_id uuid NOT NULL REFERENCES job_executions ON DELETE CASCADE,
  host_id uuid NOT NULL,
  image text NOT NULL,
  login_digest text NOT NULL,
  pull_id uuid NOT NULL,
  tenant_id uuid,
  failure text,
  PRIMARY KEY (entry_id, host_id, image, login_digest)
);
CREATE INDEX ON image_pull_waiters (pull_id);
`;
}
