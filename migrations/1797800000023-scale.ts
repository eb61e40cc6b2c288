import { SqlMigration } from './sql-migration.js';

export class Scale1797800000023 extends SqlMigration {
  readonly sql = `
CREATE TABLE host_loads (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  host_id uuid NOT NULL,
  residents integer NOT NULL,
  cpus numeric NOT NULL,
  memory_mb bigint NOT NULL,
  PRIMARY KEY (id)
);
CREATE FUNCTION tally_placement(it placements, sign integer) RETURNS void LANGUAGE sql AS $$
  INSERT INTO host_loads (host_id, residents, cpus, memory_mb)
  SELECT it.host_id, sign, taken * it.cpus::numeric, taken * it.memory_mb
  FROM (SELECT CASE WHEN it.is_waiting THEN 0 ELSE sign END AS taken) share
$$;
CREATE FUNCTION tally_placements() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP <> 'INSERT' THEN PERFORM tally_placement(OLD, -1); END IF;
  IF TG_OP <> 'DELETE' THEN PERFORM tally_placement(NEW, 1); END IF;
  RETURN NULL;
END $$;
CREATE TRIGGER tally AFTER INSERT OR DELETE OR UPDATE OF host_id, cpus, memory_mb, is_waiting
  ON placements FOR EACH ROW EXECUTE FUNCTION tally_placements();
SELECT count(tally_placement(placements, 1)) FROM placements;

CREATE TABLE storage_promises (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  host_id uuid NOT NULL,
  size_gb integer NOT NULL,
  PRIMARY KEY (id)
);
CREATE FUNCTION tally_volumes() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP <> 'INSERT' AND OLD.wanted <> 'abandoned' THEN
    INSERT INTO storage_promises (host_id, size_gb) VALUES (OLD.host_id, -OLD.size_gb);
  END IF;
  IF TG_OP <> 'DELETE' AND NEW.wanted <> 'abandoned' THEN
    INSERT INTO storage_promises (host_id, size_gb) VALUES (NEW.host_id, NEW.size_gb);
  END IF;
  RETURN NULL;
END $$;
CREATE TRIGGER tally AFTER INSERT OR DELETE OR UPDATE OF host_id, size_gb, wanted
  ON volumes FOR EACH ROW EXECUTE FUNCTION tally_volumes();
INSERT INTO storage_promises (host_id, size_gb)
SELECT host_id, sum(size_gb) FROM volumes WHERE wanted <> 'abandoned' GROUP BY host_id;

CREATE INDEX ON placements (host_id, position);
CREATE INDEX ON placements (flock_id) WHERE flock_id IS NOT NULL;
CREATE INDEX ON job_executions (tenant_id, due_at) WHERE due_at IS NOT NULL;
CREATE INDEX ON events (tenant_id, resource_id, position);
CREATE INDEX ON tenants (position);
CREATE INDEX ON users (position);
CREATE INDEX ON replica_sets (id) WHERE origin IS NOT NULL;
CREATE INDEX ON replica_sets (tenant_id) WHERE is_measured;
CREATE INDEX ON objects (bucket_id, key, position);
CREATE INDEX ON deliveries (subscription_id, status, position) WHERE status <> 'DELIVERED';

-- Last, since these also block reads until the commit.
DROP INDEX placements_host_id_idx;
DROP INDEX events_resource_id_position_idx;
`;
}
