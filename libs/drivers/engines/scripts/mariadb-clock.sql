-- Makes a restore to a whole second exact.
--
-- The binary log dates a transaction by the start of the statement that commits it, and a restore stops
-- at the first transaction that is too late. A long statement would so pass for earlier than its commit.
-- Therefore each second that begins while a statement runs is marked, by a transaction of that second.
DELIMITER //
CREATE EVENT IF NOT EXISTS mysql.cloudyard_clock ON SCHEDULE EVERY 5 SECOND DO BEGIN
  DECLARE CONTINUE HANDLER FOR 1146
    CREATE TABLE IF NOT EXISTS mysql.cloudyard_clock (id int PRIMARY KEY, marked_at bigint) ENGINE = InnoDB;
  IF get_lock('cloudyard clock', 0) THEN
    LOOP
      DO sleep(1 - microsecond(sysdate(6)) / 1e6);
      IF EXISTS (SELECT 1 FROM information_schema.processlist WHERE command <> 'Sleep'
        AND user NOT IN ('root', 'cloudyard', 'cloudyard_monitor', 'event_scheduler', 'system user', 'unauthenticated user'))
      THEN
        -- Nothing else commits either while commits wait for a replica.
        IF NOT (@@rpl_semi_sync_master_enabled AND (SELECT variable_value = 0
          FROM information_schema.global_status WHERE variable_name = 'Rpl_semi_sync_master_clients'))
        THEN
          REPLACE INTO mysql.cloudyard_clock VALUES (1, unix_timestamp());
        END IF;
      END IF;
    END LOOP;
  END IF;
END//
DELIMITER ;
