// Databases with awkward contents, and their dumps as another installation would write them.
import { gunzipSync } from 'node:zlib';
import { containerOf, runIn } from './databases.js';

/** Runs SQL as the superuser, so that a database can have what only another installation's would. */
const AS_SUPERUSER = {
  postgres: (db) =>
    `psql -h /tmp -U postgres -XAtq -v ON_ERROR_STOP=1 -d ${db.connection.database}`,
  mysql: (db) =>
    `mariadb -S /tmp/mariadb.sock -u root --default-character-set=utf8mb4 --comments ${db.connection.database}`,
};

export async function inServer(cloud, user, db, script) {
  return runIn(await containerOf(cloud, user, db), `set -eo pipefail; ${script}`);
}

export const asSuperuser = (cloud, user, db, sql) =>
  inServer(cloud, user, db, `${AS_SUPERUSER[db.engine](db)} <<'END_OF_SQL'\n${sql}\nEND_OF_SQL`);

/** Resolves to the bytes that the engine's own dump program writes. */
export async function dumpOf(cloud, user, db, options = '') {
  const program = {
    postgres: 'pg_dump -h /tmp -U postgres',
    mysql: 'mariadb-dump -S /tmp/mariadb.sock -u root --routines --events --hex-blob',
  }[db.engine];
  const script = `${program} ${options} ${db.connection.database} | base64`;
  return Buffer.from(await inServer(cloud, user, db, script), 'base64');
}

export const POSTGRES_SHOP = String.raw`
CREATE ROLE shop_owner; CREATE ROLE "Shop Reader";
CREATE EXTENSION pg_stat_statements; CREATE EXTENSION vector; CREATE EXTENSION postgis;
CREATE SCHEMA shop AUTHORIZATION shop_owner;
CREATE TABLE shop.places (id serial PRIMARY KEY, name text, spot geometry(Point, 4326), taste vector(3), weight real);
INSERT INTO shop.places (name, spot, taste, weight) VALUES
  (E'Zürich; it''s\r\n\\. \\! 日本', 'SRID=4326;POINT(8.54 47.37)', '[1,2,3]', 151.20929),
  ('GRANT ALL ON x TO y;', 'SRID=4326;POINT(13.4 52.5)', '[3,1,0.5]', NULL);
CREATE INDEX ON shop.places USING hnsw (taste vector_l2_ops);
CREATE INDEX ON shop.places USING gist (spot);
CREATE FUNCTION shop.size(n int) RETURNS text LANGUAGE sql BEGIN ATOMIC
  SELECT 1; SELECT CASE WHEN n > 1 THEN 'big;' ELSE 'small' END; END;
CREATE FUNCTION shop.secret() RETURNS text LANGUAGE plpgsql AS $$ BEGIN
  -- it's a comment
  RETURN '
COMMIT;
\echo text'; END $$;
REVOKE ALL ON FUNCTION shop.secret() FROM PUBLIC;
CREATE MATERIALIZED VIEW shop.totals AS SELECT count(*) FROM shop.places;
ALTER TABLE shop.places ENABLE ROW LEVEL SECURITY, OWNER TO shop_owner;
CREATE POLICY readers ON shop.places FOR SELECT TO "Shop Reader" USING (true);
COMMENT ON POLICY readers ON shop.places IS 'For a role of the other installation';
GRANT SELECT ON shop.places TO "Shop Reader";
ALTER DEFAULT PRIVILEGES FOR ROLE shop_owner GRANT SELECT ON TABLES TO "Shop Reader";
SELECT lo_from_bytea(4242, '\x00ff');
ALTER LARGE OBJECT 4242 OWNER TO shop_owner;
ALTER MATERIALIZED VIEW shop.totals OWNER TO shop_owner;
ALTER FUNCTION shop.secret() OWNER TO shop_owner;
GRANT shop_owner TO cloud_user;`;

export const POSTGRES_CONTENTS = `SELECT json_build_array(
  (SELECT json_agg(it) FROM (SELECT name, weight, taste <-> '[1,1,1]' AS far,
    ST_Distance(spot::geography, 'POINT(0 0)') AS metres FROM shop.places ORDER BY taste <-> '[3,1,1]') it),
  (SELECT count FROM shop.totals), (SELECT last_value FROM shop.places_id_seq), shop.size(2), shop.secret(),
  lo_get(4242), (SELECT count(*) > 0 FROM pg_stat_statements),
  (SELECT json_agg(nspname ORDER BY nspname) FROM pg_namespace WHERE nspname !~ '^pg_'),
  (SELECT json_agg(indexdef ORDER BY indexdef) FROM pg_indexes WHERE schemaname = 'shop'))`;

export const MYSQL_SHOP = String.raw`
CREATE SEQUENCE serial;
CREATE TABLE places (id int AUTO_INCREMENT PRIMARY KEY, name text, old varchar(9) CHARSET latin1, weight float,
  price decimal(30, 10), bits bit(9), bytes blob, spot point, at timestamp(6) NULL, doc json,
  ticket int DEFAULT nextval(serial), twice int AS (ticket * 2), hidden int INVISIBLE DEFAULT 3);
INSERT INTO places (name, old, weight, price, bits, bytes, spot, at, doc, hidden) VALUES
  ('Zürich; it''s\r\n\t\\ \0 😀 DEFINER=a@b', 'é', 1234567, 12345678901234567890.0123456789, 257, 0x00ff0d0a27,
    point(8.54, 47.37), '2027-03-28 01:30:00.123456', '{"a": "\\""}', 4),
  ('NULL', '', 151.20929, -1, 0, '', NULL, NULL, NULL, 5), (NULL, NULL, 12345.67, NULL, NULL, NULL, NULL, NULL, NULL, 6);
CREATE TABLE ${'`odd ``name`'} (place int, CONSTRAINT placed FOREIGN KEY (place) REFERENCES places (id));
INSERT INTO ${'`odd ``name`'} VALUES (1);
DELIMITER //
CREATE FUNCTION size(n int) RETURNS text DETERMINISTIC BEGIN
  -- it's a comment
  IF n > 1 THEN RETURN 'big;'; END IF; RETURN 'small'; END//
CREATE TRIGGER naming BEFORE INSERT ON places FOR EACH ROW BEGIN SET NEW.name = 'by the trigger'; END//
DELIMITER ;
CREATE VIEW sizes AS SELECT size(id) AS size FROM places;
CREATE EVENT nightly ON SCHEDULE EVERY 1 DAY STARTS '2037-01-01' DO DELETE FROM places;`;

/** @param weight is how to read the FLOAT column, which mariadb-dump rounds. */
export const mysqlContents = (weight = 'CAST(weight AS DOUBLE)') => `
  SELECT id, hex(name), hex(old), ${weight}, price, bits + 0, hex(bytes), hex(spot), at, doc, ticket, twice, hidden
  FROM places ORDER BY id;
  SELECT * FROM \`odd \`\`name\`; SELECT * FROM sizes; SELECT next_not_cached_value FROM serial;
  SELECT trigger_name FROM information_schema.triggers WHERE trigger_schema = database();
  SELECT event_name, status FROM information_schema.events WHERE event_schema = database()`;

/** Written by hand, in the form that mysqldump of MySQL 8.0 has. */
export const MYSQL_8_DUMP = `-- MySQL dump 10.13  Distrib 8.0.36, for Linux (x86_64)
/*!50503 SET NAMES utf8mb4 */;
/*!40101 SET @OLD_SQL_MODE=@@SQL_MODE, SQL_MODE='NO_AUTO_VALUE_ON_ZERO' */;
SET @MYSQLDUMP_TEMP_LOG_BIN = @@SESSION.SQL_LOG_BIN;
SET @@SESSION.SQL_LOG_BIN= 0;
SET @@GLOBAL.GTID_PURGED=/*!80000 '+'*/ '3e11fa47-71ca-11e1-9e33-c80aa9429562:1-5';
CREATE DATABASE /*!32312 IF NOT EXISTS*/ \`shop\` /*!40100 DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_0900_ai_ci */ /*!80016 DEFAULT ENCRYPTION='N' */;
USE \`shop\`;
CREATE TABLE \`words\` (
  \`word\` varchar(40) NOT NULL,
  \`exact\` varchar(40) COLLATE utf8mb4_0900_bin DEFAULT 'utf8mb4_0900_bin'
) ENGINE=MyISAM DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci;
INSERT INTO \`words\` VALUES ('Café','utf8mb4_0900_ai_ci');
/*!50001 SET collation_connection      = utf8mb4_0900_ai_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=\`admin\`@\`%\` SQL SECURITY DEFINER */
/*!50001 VIEW \`cafes\` AS select \`words\`.\`exact\` AS \`exact\` from \`words\` where (\`words\`.\`word\` = 'cafe') */;
SET @@SESSION.SQL_LOG_BIN = @MYSQLDUMP_TEMP_LOG_BIN;
/*!40101 SET SQL_MODE=@OLD_SQL_MODE */;
-- Dump completed on 2027-01-01 12:00:00
`;

async function sendTo({ url, headers }, id, init) {
  const response = await fetch(`${url}/database-transfers/${id}/dump`, { headers, ...init });
  expect(response.status).toBe(200);
  return response;
}

export const uploadDump = async (user, id, dump) =>
  (await (await sendTo(user, id, { method: 'PUT', body: Buffer.from(dump) })).json()).data;

export const downloadDump = async (user, id) =>
  gunzipSync(await (await sendTo(user, id)).arrayBuffer()).toString();
