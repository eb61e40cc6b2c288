import { SqlMigration } from './sql-migration.js';

export class Platform1797800000001 extends SqlMigration {
  readonly sql = `
CREATE TABLE installation (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  master_key_digest text,
  worker_key_digest text,
  PRIMARY KEY (id)
);

CREATE TABLE idempotency_records (
  id text NOT NULL,
  fingerprint text NOT NULL,
  result bytea,
  pending_until timestamptz,
  created_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (id)
);
CREATE INDEX ON idempotency_records (created_at);

CREATE TABLE job_executions (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  kind text NOT NULL,
  resource_id uuid NOT NULL,
  tenant_id uuid,
  queue text NOT NULL,
  request_id text,
  generation bigint NOT NULL DEFAULT '1',
  settled_generation bigint NOT NULL DEFAULT '0',
  nudged boolean NOT NULL DEFAULT false,
  due_at timestamptz,
  waiting_since timestamptz,
  lease_owner text,
  lease_expires_at timestamptz,
  fencing_token bigint NOT NULL DEFAULT '0',
  attempts integer NOT NULL DEFAULT '0',
  reason text,
  dead_at timestamptz,
  UNIQUE (resource_id, kind),
  PRIMARY KEY (id)
);
CREATE INDEX ON job_executions (due_at) WHERE due_at IS NOT NULL;
CREATE INDEX ON job_executions (dead_at) WHERE dead_at IS NOT NULL;
CREATE INDEX ON job_executions (position);

CREATE TABLE leader_term (
  term bigint NOT NULL,
  holder text,
  session_pid integer,
  elected_at timestamptz,
  asked_to_resign boolean NOT NULL DEFAULT false,
  PRIMARY KEY (term)
);

CREATE TABLE tombstones (
  resource_id uuid NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (resource_id)
);
CREATE INDEX ON tombstones (created_at);

CREATE TABLE schedules (
  resource_id uuid NOT NULL,
  kind text NOT NULL,
  queue text NOT NULL,
  tenant_id uuid,
  cron text NOT NULL,
  timezone text NOT NULL,
  next_at timestamptz,
  PRIMARY KEY (resource_id, kind)
);
CREATE INDEX ON schedules (next_at);

INSERT INTO installation DEFAULT VALUES;
INSERT INTO leader_term (term) VALUES (0);
`;
}
