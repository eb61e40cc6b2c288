import { SqlMigration } from './sql-migration.js';

const GENERATIONS_AND_DELETION = `
ALTER TABLE instances RENAME revision TO generation;
ALTER TABLE instances RENAME observed_revision TO settled_generation;
ALTER TABLE scaling_groups RENAME revision TO generation;
ALTER TABLE clusters RENAME generation TO credentials_generation;

DO $$
DECLARE provisioned record;
BEGIN
  FOR provisioned IN SELECT * FROM (VALUES
    ('instances', 'instance', 'id'), ('volumes', 'volume', 'id'), ('snapshots', 'snapshot', 'id'),
    ('vpcs', 'vpc', 'id'), ('load_balancers', 'lb', 'id'), ('elastic_ips', 'eip', 'id'),
    ('datastores', 'replica-set', 'set_id'), ('scaling_groups', 'scaling-group', 'id'),
    ('clusters', 'cluster', 'id'), ('functions', 'function', 'id')
  ) tables (name, kind, work_id) LOOP
    EXECUTE format('ALTER TABLE %I
      ADD IF NOT EXISTS generation integer NOT NULL DEFAULT 1,
      ADD IF NOT EXISTS settled_generation integer NOT NULL DEFAULT 0,
      ADD IF NOT EXISTS deleted_at timestamptz,
      ADD work_error text', provisioned.name);
    -- What the ledger shows as carried out is settled.
    EXECUTE format('UPDATE %I own SET settled_generation = generation WHERE NOT EXISTS (
      SELECT FROM job_executions job
      WHERE job.resource_id = own.%I AND job.kind = %L AND job.settled_generation < job.generation)',
      provisioned.name, provisioned.work_id, provisioned.kind);
  END LOOP;
END $$;

UPDATE instances SET deleted_at = updated_at, wanted = 'stopped' WHERE wanted = 'deleted';
UPDATE volumes SET deleted_at = updated_at, wanted = 'present' WHERE wanted = 'deleted';
UPDATE vpcs SET deleted_at = updated_at, status = 'active' WHERE status = 'deleting';
UPDATE functions SET deleted_at = updated_at, status = 'ACTIVE' WHERE status = 'DELETING';
UPDATE snapshots SET deleted_at = updated_at,
  status = CASE WHEN blob IS NULL THEN 'CREATING' ELSE 'AVAILABLE' END
WHERE status = 'DELETING';
UPDATE elastic_ips SET deleted_at = updated_at WHERE is_released;
ALTER TABLE elastic_ips DROP is_released;
UPDATE datastores SET deleted_at = updated_at WHERE is_deleted;
ALTER TABLE datastores DROP is_deleted;
ALTER TABLE pipelines ADD deleted_at timestamptz;
UPDATE pipelines SET deleted_at = updated_at, status = 'ACTIVE' WHERE status = 'DELETED';
ALTER TABLE node_groups ADD deleted_at timestamptz;
UPDATE node_groups SET deleted_at = updated_at WHERE is_deleted;
ALTER TABLE node_groups DROP is_deleted;
`;

const OBSERVATIONS = `
CREATE TABLE heartbeats (
  host_id uuid PRIMARY KEY,
  checked_at timestamptz NOT NULL,
  answered_at timestamptz
);

ALTER TABLE instances ADD is_warming_up boolean NOT NULL DEFAULT false;
ALTER TABLE load_balancers ADD target_counts jsonb NOT NULL DEFAULT '{}';

ALTER TABLE scaling_groups ADD is_converged boolean NOT NULL DEFAULT false;
UPDATE scaling_groups SET is_converged = true, settled_generation = generation
WHERE met_revision = generation;
ALTER TABLE scaling_groups DROP met_revision;

ALTER TABLE datastores
  ADD is_copying boolean NOT NULL DEFAULT false,
  ADD is_disk_full boolean NOT NULL DEFAULT false,
  ADD is_server_down boolean NOT NULL DEFAULT false,
  ADD out_of_memory_at timestamptz;
CREATE INDEX ON datastores (position) WHERE exporter IS NOT NULL;
UPDATE datastores SET is_copying = true WHERE status_reason LIKE 'It has no copy of the data yet.%';
UPDATE datastores SET work_error = replica_sets.work_error
FROM replica_sets WHERE primary_id = datastores.id AND replica_sets.work_error IS NOT NULL;
ALTER TABLE replica_sets DROP work_error;
UPDATE replica_sets SET primary_change = primary_change || '{"phase": "fencing"}'
WHERE primary_change IS NOT NULL;

ALTER TABLE events ALTER user_id DROP NOT NULL;
ALTER TABLE audit_entries ALTER user_id DROP NOT NULL;
`;

const RESOURCES = `
CREATE TABLE resources (
  id uuid PRIMARY KEY,
  tenant_id uuid,
  type text NOT NULL,
  name text,
  is_deleted boolean NOT NULL
);

-- With several types, the row's kind says which it is.
CREATE FUNCTION put_resource_entry(own jsonb, types text[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO resources (id, tenant_id, type, name, is_deleted)
  VALUES (
    (own->>'id')::uuid, (own->>'tenant_id')::uuid,
    CASE WHEN cardinality(types) > 1 THEN own->>'kind' ELSE types[array_lower(types, 1)] END,
    own->>'name', own->>'deleted_at' IS NOT NULL)
  ON CONFLICT (id) DO UPDATE SET name = excluded.name, is_deleted = excluded.is_deleted;
END $$;

CREATE FUNCTION keep_resource_entry() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP = 'DELETE' THEN DELETE FROM resources WHERE id = OLD.id;
  ELSE PERFORM put_resource_entry(to_jsonb(NEW), TG_ARGV);
  END IF;
  RETURN NULL;
END $$;

DO $$
DECLARE resource record;
BEGIN
  FOR resource IN SELECT * FROM (VALUES
    ('instances', 'name, deleted_at', $t$'instance'$t$),
    ('volumes', 'name, deleted_at', $t$'volume'$t$),
    ('snapshots', 'deleted_at', $t$'snapshot'$t$),
    ('vpcs', 'name, deleted_at', $t$'VPC'$t$),
    ('subnets', 'name', $t$'subnet'$t$),
    ('security_groups', 'name', $t$'security group'$t$),
    ('load_balancers', 'name, deleted_at', $t$'load balancer'$t$),
    ('elastic_ips', 'deleted_at', $t$'elastic IP'$t$),
    ('elastic_ip_associations', '', $t$'elastic IP association'$t$),
    ('datastores', 'name, deleted_at', $t$'database', 'cache'$t$),
    ('replica_sets', '', $t$'replica set'$t$),
    ('scaling_groups', 'name, deleted_at', $t$'scaling group'$t$),
    ('clusters', 'name, deleted_at', $t$'cluster'$t$),
    ('cluster_nodes', 'name', $t$'cluster node'$t$),
    ('functions', 'name, deleted_at', $t$'function'$t$),
    ('function_containers', '', $t$'function container'$t$),
    ('pipelines', 'name, deleted_at', $t$'pipeline'$t$),
    ('pipeline_runs', '', $t$'run'$t$),
    ('pipeline_steps', '', $t$'pipeline step'$t$),
    ('secrets', 'name', $t$'secret'$t$),
    ('cron_jobs', 'name', $t$'cron job'$t$),
    ('subscriptions', '', $t$'subscription'$t$)
  ) tables (name, copied, types) LOOP
    EXECUTE format(
      'CREATE TRIGGER resource_entry AFTER INSERT OR DELETE %s ON %I
       FOR EACH ROW EXECUTE FUNCTION keep_resource_entry(%s)',
      'OR UPDATE OF ' || nullif(resource.copied, ''), resource.name, resource.types);
    EXECUTE format(
      'SELECT put_resource_entry(to_jsonb(own), ARRAY[%s]) FROM %I own', resource.types, resource.name);
  END LOOP;
END $$;
`;

const HOLDINGS = `
ALTER TABLE secret_uses ADD resource_id uuid, DROP holder_type, DROP holder_name;
UPDATE secret_uses SET resource_id = coalesce(
  (SELECT id FROM scaling_groups WHERE holder_id::text IN (template->>'id', proven_template->>'id')),
  holder_id);
ALTER TABLE secret_uses ALTER resource_id SET NOT NULL;
CREATE INDEX ON secret_uses (resource_id);

-- Anything whose holder is unknown stays as it is. A key that was dropped could not be had back.
INSERT INTO resources (id, type, is_deleted)
SELECT id, 'unknown', false FROM (
  SELECT id FROM data_keys UNION SELECT id FROM placements UNION SELECT holder_id FROM host_ports
  UNION SELECT holder_id FROM vpc_addresses UNION SELECT resource_id FROM secret_uses
) holders ON CONFLICT DO NOTHING;

ALTER TABLE data_keys ADD FOREIGN KEY (id)
  REFERENCES resources ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE placements ADD FOREIGN KEY (id)
  REFERENCES resources ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE host_ports ADD FOREIGN KEY (holder_id)
  REFERENCES resources ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE vpc_addresses ADD FOREIGN KEY (holder_id)
  REFERENCES resources ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE secret_uses ADD FOREIGN KEY (resource_id)
  REFERENCES resources ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;
`;

const DEPENDENCIES = `
CREATE TABLE dependencies (
  dependent_id uuid NOT NULL,
  purpose text NOT NULL,
  dependency_id uuid NOT NULL,
  PRIMARY KEY (dependent_id, purpose, dependency_id)
);
CREATE INDEX ON dependencies (dependency_id);

WITH templates AS (
  SELECT id, 'template ' || (own->>'id') AS purpose, own->'fields' AS fields
  FROM scaling_groups, unnest(ARRAY[template, proven_template]) own WHERE own IS NOT NULL
), found (dependent_id, purpose, dependency_id) AS (
  SELECT id, 'network', unnest(ARRAY[vpc_id, subnet_id]) FROM instances
  UNION SELECT id, 'network', unnest(ARRAY[vpc_id, load_balancer_id]) FROM scaling_groups
  UNION SELECT id, 'network', vpc_id FROM security_groups
  UNION SELECT id, 'network', vpc_id FROM load_balancers
  UNION SELECT id, 'network', vpc_id FROM clusters
  UNION SELECT id, 'network', vpc_id FROM functions
  UNION SELECT datastores.id, 'network', vpc_id FROM datastores JOIN replica_sets ON replica_sets.id = set_id
  UNION SELECT member_id, 'security groups', group_id FROM security_group_members
  UNION SELECT holder_id, 'volumes', id FROM volumes
  UNION SELECT lb_id, 'targets', instance_id FROM lb_targets WHERE removed_at IS NULL
  UNION SELECT id, 'instance', instance_id FROM elastic_ips
  UNION SELECT id, 'source', volume_id FROM snapshots WHERE status = 'CREATING' AND source IS NULL
  UNION SELECT volume_id, 'restore', snapshot_id FROM snapshot_restores
  UNION SELECT primary_id, 'restore', (restore_source->>'snapshotId')::uuid FROM replica_sets
    WHERE restore_source->>'failure' IS NULL
  UNION SELECT resource_id, 'secrets of ' || holder_id, secret_id FROM secret_uses
  UNION SELECT id, 'target', target_function_id FROM cron_jobs
  UNION SELECT id, 'target', endpoint::uuid FROM subscriptions WHERE protocol = 'function'
  UNION SELECT id, purpose, (fields->>'subnet_id')::uuid FROM templates
  UNION SELECT id, purpose, (jsonb_array_elements(fields->'volumes')->>'volume_id')::uuid FROM templates
  UNION SELECT id, purpose, jsonb_array_elements_text(fields->'security_group_ids')::uuid FROM templates
  UNION SELECT id, 'config', (recipe->>'vpcId')::uuid FROM pipelines
  UNION SELECT id, 'config', (jsonb_path_query(recipe, '$.config.stages.steps.rollout.group_id') #>> '{}')::uuid
    FROM pipelines
  UNION SELECT pipeline_id, 'run ' || id, (recipe->>'vpcId')::uuid FROM pipeline_runs WHERE finished_at IS NULL
)
INSERT INTO dependencies
SELECT * FROM found
WHERE dependent_id IN (SELECT id FROM resources) AND dependency_id IN (SELECT id FROM resources);

ALTER TABLE dependencies
  ADD FOREIGN KEY (dependent_id) REFERENCES resources ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
  ADD FOREIGN KEY (dependency_id) REFERENCES resources ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;
`;

export class ResourceModel1797800000028 extends SqlMigration {
  readonly sql = GENERATIONS_AND_DELETION + OBSERVATIONS + RESOURCES + HOLDINGS + DEPENDENCIES;
}
