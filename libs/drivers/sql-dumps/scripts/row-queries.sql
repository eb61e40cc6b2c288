-- Prints the queries that read all rows of a MySQL database, in the form that `inserts.awk` takes.
SET sql_mode = '', group_concat_max_len = 16777216;

SELECT 'SET sql_mode = '''', time_zone = ''+00:00'', net_write_timeout = 3600;
  SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; START TRANSACTION WITH CONSISTENT SNAPSHOT;';

SELECT concat(
  'SELECT ''table'', ', quote(concat(name, ' (', group_concat(field ORDER BY place), ')')), ', ',
  quote(group_concat(kind ORDER BY place SEPARATOR '')), '; SELECT ''row'', ',
  group_concat(field, ' IS NULL, ',
    CASE
      WHEN kind = 'x' THEN concat('hex(', field, ')')
      WHEN type = 'float' THEN concat(field, ' + 0e0')
      WHEN type = 'bit' THEN concat(field, ' + 0')
      ELSE field
    END ORDER BY place),
  ' FROM ', name, ';')
FROM (
  SELECT concat('`', replace(table_name, '`', '``'), '`') AS name, ordinal_position AS place,
    concat('`', replace(column_name, '`', '``'), '`') AS field, data_type AS type,
    CASE
      WHEN data_type REGEXP 'binary|blob|geom|point|linestring|polygon|vector' THEN 'x'
      WHEN data_type REGEXP 'int$|^(decimal|float|double|bit)$' THEN 'n'
      ELSE 's'
    END AS kind
  FROM information_schema.columns
  WHERE table_schema = database() AND extra NOT REGEXP '(VIRTUAL|STORED) GENERATED' AND hex(table_name) IN (
    SELECT hex(table_name) FROM information_schema.tables
    WHERE table_schema = database() AND table_type IN ('BASE TABLE', 'SYSTEM VERSIONED'))
) fields
GROUP BY hex(name), name;

-- A sequence is read after the rows, so that it is past every value in them.
SELECT concat('SELECT ''sequence'', ', quote(name), ', next_not_cached_value FROM ', name, ';')
FROM (
  SELECT concat('`', replace(table_name, '`', '``'), '`') AS name FROM information_schema.tables
  WHERE table_schema = database() AND table_type = 'SEQUENCE'
) sequences;
