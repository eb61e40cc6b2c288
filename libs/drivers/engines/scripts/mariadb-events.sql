-- Runs the tenant's events on a server that is, or is becoming, the primary.
--
-- A replica stores each event as SLAVESIDE_DISABLED, whether it is enabled or not. So the primary rewrites
-- the row of each event that has changed, which it knows by its `originator`. That reaches the replicas as
-- a whole row, with the true status. It is put off while commits would wait for a replica.
DELIMITER //
BEGIN NOT ATOMIC
  IF NOT EXISTS (SELECT 1 FROM mysql.event WHERE db = 'mysql' AND name = 'cloudyard_copy_event_states') THEN
    EXECUTE IMMEDIATE "CREATE OR REPLACE PROCEDURE mysql.cloudyard_copy_event_states()
      IF EXISTS (SELECT 1 FROM mysql.event WHERE db <> 'mysql' AND originator <> 0)
        AND NOT (@@rpl_semi_sync_master_enabled AND (SELECT variable_value = 0
          FROM information_schema.global_status WHERE variable_name = 'Rpl_semi_sync_master_clients'))
      THEN
        UPDATE mysql.event SET originator = 0, modified = modified, created = created
        WHERE db <> 'mysql' AND originator <> 0;
      END IF";
  END IF;

  -- The scheduler knows nothing of a status that came as a row, until the event is altered.
  IF @@event_scheduler <> 'ON' THEN
    FOR it IN (SELECT db, name, definer FROM mysql.event WHERE status = 'ENABLED' AND db <> 'mysql') DO
      BEGIN
        -- No event may hold up a failover. This line goes to the server's log.
        DECLARE CONTINUE HANDLER FOR SQLEXCEPTION SELECT concat('The event ', it.name, ' could not be started.');
        EXECUTE IMMEDIATE concat('ALTER DEFINER = ', quote(substring_index(it.definer, '@', 1)), '@''%'' EVENT `',
          replace(it.db, '`', '``'), '`.`', replace(it.name, '`', '``'), '` ENABLE');
      END;
    END FOR;
  END IF;
END//
DELIMITER ;
CREATE EVENT IF NOT EXISTS mysql.cloudyard_copy_event_states ON SCHEDULE EVERY 5 SECOND
DO CALL mysql.cloudyard_copy_event_states();
SET GLOBAL event_scheduler = ON;
