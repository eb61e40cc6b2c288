-- Unlogged tables and sequences are in no backup and on no replica, so each is made a logged one.
SELECT NOT EXISTS (SELECT FROM pg_event_trigger WHERE evtname = 'cloudyard_set_logged') AS is_new \gset
\if :is_new
BEGIN;

CREATE FUNCTION pg_catalog.cloudyard_set_logged(relations oid[]) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  target record;
BEGIN
  LOOP
    -- A table can be logged only after those that it references, and takes its sequences along.
    SELECT oid::regclass AS name, CASE relkind WHEN 'r' THEN 'TABLE' ELSE 'SEQUENCE' END AS kind
    INTO target FROM pg_class it
    WHERE oid = ANY (relations) AND relpersistence = 'u' AND relkind IN ('r', 'S') AND NOT EXISTS (
      SELECT FROM pg_constraint JOIN pg_class referenced ON referenced.oid = confrelid
      WHERE conrelid = it.oid AND confrelid <> it.oid AND referenced.relpersistence = 'u')
    ORDER BY kind DESC LIMIT 1;
    EXIT WHEN NOT FOUND;
    EXECUTE format('ALTER %s %s SET LOGGED', target.kind, target.name);
    RAISE NOTICE '% is logged, so that backups and replicas have it', target.name;
  END LOOP;
END $$;

CREATE FUNCTION pg_catalog.cloudyard_after_ddl() RETURNS event_trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  PERFORM cloudyard_set_logged(array_agg(objid))
  FROM pg_event_trigger_ddl_commands() WHERE classid = 'pg_class'::regclass;
END $$;

CREATE EVENT TRIGGER cloudyard_set_logged ON ddl_command_end
WHEN TAG IN ('CREATE TABLE', 'CREATE TABLE AS', 'SELECT INTO', 'ALTER TABLE', 'CREATE SEQUENCE',
  'ALTER SEQUENCE', 'CREATE SCHEMA')
EXECUTE FUNCTION pg_catalog.cloudyard_after_ddl();

-- This keeps it out of a tenant's pg_dump, which could otherwise be loaded only by a superuser.
ALTER EXTENSION plpgsql ADD EVENT TRIGGER cloudyard_set_logged;
COMMIT;
\endif
