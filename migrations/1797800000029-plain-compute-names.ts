import { SqlMigration } from './sql-migration.js';

export class PlainComputeNames1797800000029 extends SqlMigration {
  readonly sql = `
ALTER TABLE strays RENAME TO orphans;
ALTER TABLE orphans RENAME is_condemned TO is_marked_for_deletion;
ALTER TABLE orphans RENAME CONSTRAINT strays_pkey TO orphans_pkey;
ALTER TABLE orphans RENAME CONSTRAINT strays_place_id_name_key TO orphans_place_id_name_key;
ALTER SEQUENCE strays_position_seq RENAME TO orphans_position_seq;
ALTER TABLE hosts RENAME strays TO orphans;
ALTER TABLE hosts RENAME shut_out_at TO fenced_at;

ALTER TABLE host_loads RENAME residents TO placements;
CREATE OR REPLACE FUNCTION tally_placement(it placements, sign integer) RETURNS void LANGUAGE sql AS $$
  INSERT INTO host_loads (host_id, placements, cpus, memory_mb)
  SELECT it.host_id, sign, taken * it.cpus::numeric, taken * it.memory_mb
  FROM (SELECT CASE WHEN it.is_waiting THEN 0 ELSE sign END AS taken) share
$$;

ALTER TABLE storage_pools RENAME room_bytes TO capacity_bytes;
ALTER TABLE storage_promises RENAME TO storage_reservations;
ALTER TABLE storage_reservations RENAME CONSTRAINT storage_promises_pkey TO storage_reservations_pkey;
CREATE OR REPLACE FUNCTION tally_volumes() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP <> 'INSERT' AND OLD.wanted <> 'abandoned' THEN
    INSERT INTO storage_reservations (host_id, size_gb) VALUES (OLD.host_id, -OLD.size_gb);
  END IF;
  IF TG_OP <> 'DELETE' AND NEW.wanted <> 'abandoned' THEN
    INSERT INTO storage_reservations (host_id, size_gb) VALUES (NEW.host_id, NEW.size_gb);
  END IF;
  RETURN NULL;
END $$;

ALTER TABLE security_group_fronts RENAME TO security_group_forwarders;
ALTER TABLE security_group_forwarders
  RENAME CONSTRAINT security_group_fronts_pkey TO security_group_forwarders_pkey;
ALTER INDEX security_group_fronts_member_id_idx RENAME TO security_group_forwarders_member_id_idx;

ALTER TABLE instances RENAME awaits_room TO awaits_capacity;
ALTER TABLE instances RENAME filter TO rules_digest;
ALTER TABLE load_balancers RENAME awaits_room TO awaits_capacity;
ALTER TABLE elastic_ips RENAME reached_id TO observed_instance_id;
ALTER TABLE loose_blobs RENAME is_doomed TO is_being_removed;
`;
}
