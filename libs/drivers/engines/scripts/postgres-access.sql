-- Makes the added databases and roles match the plan. `postgres.sh` runs it once for each `step`.
-- A role that was added has the comment `cloudyard <its id>`, and is stale if the plan lacks that id.
SET client_min_messages = warning;
SET lock_timeout = '10s';

SELECT :'step' = 'databases' AS is_databases, :'step' = 'revoke' AS is_revoke,
  :'step' = 'drop' AS is_drop, :'step' = 'grant' AS is_grant, :'users'::json ->> 0 AS owner,
  (SELECT pg_get_userbyid(datdba) FROM pg_database WHERE datname = current_database()) AS database_owner,
  ARRAY(SELECT rolname FROM pg_roles, shobj_description(oid, 'pg_authid') AS mark
    WHERE mark LIKE 'cloudyard %' AND mark NOT IN (
      SELECT 'cloudyard ' || id FROM json_to_recordset(:'roles') AS (id text))) AS stale \gset

\if :is_databases
  SELECT format('ALTER ROLE %I NOLOGIN', name) FROM unnest(:'stale'::text[]) name \gexec
  SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE usename = ANY (:'stale'::text[]);

  SELECT format('DROP DATABASE IF EXISTS %I WITH (FORCE)', name),
    format('DROP ROLE IF EXISTS %I', 'cloudyard_owner_' || name)
  FROM json_array_elements_text(:'dropped') name \gexec

  -- An added database has an owner of its own, so that a role can own it and reach no other.
  SELECT format('CREATE ROLE %I ROLE %I', role, :'owner')
  FROM json_array_elements_text(:'kept') name, concat('cloudyard_owner_', name) role
  WHERE role NOT IN (SELECT rolname FROM pg_roles) \gexec
  SELECT format('CREATE DATABASE %I OWNER %I', name, 'cloudyard_owner_' || name)
  FROM json_array_elements_text(:'kept') name WHERE name NOT IN (SELECT datname FROM pg_database) \gexec
  SELECT format('ALTER ROLE %I IN DATABASE %I SET role = %I', login, name, 'cloudyard_owner_' || name)
  FROM json_array_elements_text(:'kept') name, json_array_elements_text(:'users') login
  WHERE login IN (SELECT rolname FROM pg_roles) \gexec
\elif :is_revoke
  SELECT format('REASSIGN OWNED BY %1$I TO %2$I; DROP OWNED BY %1$I', name, :'database_owner')
  FROM unnest(:'stale'::text[]) name \gexec
\elif :is_drop
  SELECT format('DROP ROLE %I', name) FROM unnest(:'stale'::text[]) name \gexec
\elif :is_grant
  BEGIN;
  SELECT format('REVOKE CONNECT ON DATABASE %I FROM PUBLIC', current_database())
  WHERE json_array_length(:'roles') > 0 \gexec

  -- Privileges are given only to a new role, so what the owner grants or revokes later stays.
  WITH new AS (
    SELECT * FROM json_to_recordset(:'roles') AS (id text, username text, database text, access text)
    WHERE database = current_database() AND username NOT IN (SELECT rolname FROM pg_roles)
  ), privileges (access, tables, sequences) AS (
    VALUES ('read', 'SELECT', 'SELECT'), ('write', 'SELECT, INSERT, UPDATE, DELETE', 'SELECT, USAGE')
  ), statements (position, statement) AS (
    SELECT 1, format('CREATE ROLE %1$I; COMMENT ON ROLE %1$I IS %2$L; GRANT CONNECT ON DATABASE %3$I TO %1$I',
      username, 'cloudyard ' || id, database) FROM new
    UNION ALL
    SELECT 2, format('GRANT %2$I TO %1$I; ALTER ROLE %1$I SET role = %2$I', username, :'database_owner')
    FROM new WHERE access = 'owner'
    UNION ALL
    SELECT 2, format('ALTER ROLE %I SET default_transaction_read_only = on', username)
    FROM new WHERE access = 'read'
    UNION ALL
    SELECT 2, format('ALTER DEFAULT PRIVILEGES FOR ROLE %I GRANT %s TO %I', :'database_owner', what, username)
    FROM new JOIN privileges USING (access),
      unnest(ARRAY['USAGE ON SCHEMAS', tables || ' ON TABLES', sequences || ' ON SEQUENCES']) what
    UNION ALL
    SELECT 2, format('GRANT USAGE ON SCHEMA %I TO %I', nspname, username)
    FROM new JOIN privileges USING (access), pg_namespace WHERE pg_has_role(:'database_owner', nspowner, 'MEMBER')
    UNION ALL
    SELECT 2, format('GRANT %s ON %s TO %I', CASE relkind WHEN 'S' THEN sequences ELSE tables END,
      oid::regclass, username)
    FROM new JOIN privileges USING (access), pg_class
    WHERE relkind IN ('r', 'p', 'v', 'm', 'S') AND relpersistence <> 't'
      AND pg_has_role(:'database_owner', relowner, 'MEMBER')
  )
  SELECT statement FROM statements ORDER BY position \gexec

  SELECT format('ALTER ROLE %I LOGIN PASSWORD %L', username, password)
  FROM json_to_recordset(:'roles') AS (username text, database text, password text)
  WHERE database = current_database() \gexec
  COMMIT;
\endif
