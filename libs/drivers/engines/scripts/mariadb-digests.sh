# shellcheck shell=bash
# Describes the contents of a MariaDB database as `digest=` lines. Each function takes a command
# that runs SQL, so that a backup and its test restore are read in the same way.

# shellcheck disable=SC2034 # mariadb.sh and mariadb-backup.sh read it.
PLAIN=(--batch --skip-column-names --binary-mode)

# A worker holds all digests in memory, so a database with more files and routines than this gets
# none.
# shellcheck disable=SC2034 # mariadb-backup.sh reads it.
MAX_OBJECTS=100000

# SQL for an object's file name, which is ASCII without spaces.
as_file_name() { echo "CAST(CONVERT($1 USING filename) AS BINARY)"; }

as_identifier() { echo "concat('\`', replace($1, '\`', '\`\`'), '\`')"; }

folder_of() { echo "$2/$("$1" -e "SELECT $(as_file_name 'database()')")"; }

# Routines and events are rows of system tables. Every other object has a file.
PROGRAMS="SELECT name, type, modified, json_array(hex(param_list), hex(returns), hex(body)) AS text
  FROM mysql.proc WHERE db = database() UNION ALL
  SELECT name, 'EVENT', modified, json_array(hex(body), interval_value, starts, ends, execute_at)
  FROM mysql.event WHERE db = database()"

# definition_digests <client> <data directory>. A file that has just been dropped has no digest.
definition_digests() {
  local folder
  folder=$(folder_of "$@")
  { find "$folder" \( -name '*.frm' -o -name '*.par' -o -name '*.TRG' -o -name db.opt \) \
    -exec sha256sum {} + || true; } 2>/dev/null | sed -E 's,^(\w+) .*/,digest=\1 definition of ,'
  "$1" -e "SELECT concat('digest=', sha2(text, 256), ' definition of ', $(as_file_name name), '.', type)
    FROM ($PROGRAMS) programs"
}

# table_digests <command that takes a statement>. A read view covers only InnoDB tables. A table
# that cannot be read in the view gets no checksum. Rolling back to the savepoint releases each
# table's lock.
table_digests() {
  "$1" "DELIMITER //
    BEGIN NOT ATOMIC
      SAVEPOINT unlocked;
      FOR it IN (SELECT table_name AS name FROM information_schema.tables WHERE table_schema = database()
        AND engine = 'InnoDB' AND table_type IN ('BASE TABLE', 'SYSTEM VERSIONED')) DO
        SELECT $(as_file_name it.name);
        EXECUTE IMMEDIATE concat('CHECKSUM TABLE ', $(as_identifier it.name));
        ROLLBACK TO unlocked;
      END FOR;
    END//
DELIMITER ;
    DO 0" | paste - - | sed -nE 's/^(\S+)\t.*\t([0-9]+)$/digest=\2 table checksum of \1/p'
}

# Prints a line for each file and routine, which changes when a schema change touches the object.
# Routines are dated only to the second, so one from the last two seconds always counts as changed.
versions() {
  local folder
  folder=$(folder_of as_system_user "$LIVE")
  {
    find "$folder" -name '*.ibd' -exec stat -c '%n %i' {} + || true
    find "$folder" -type f ! -name '*.ibd' ! -name '*.M[YA][DI]' -exec stat -c '%n %i %z' {} + || true
  } 2>/dev/null | sed 's,.*/,,'
  as_system_user -e "SELECT concat($(as_file_name name), '.', type, ' ', modified,
    if(modified > now() - INTERVAL 2 SECOND, uuid(), '')) FROM ($PROGRAMS) programs"
}

# without_changed <versions before> <versions after>. No read view covers definitions, so a digest
# describes the backup only if its object was there throughout, and did not change meanwhile.
without_changed() {
  sort "$1" "$2" | uniq -u >"$WORK/changed"
  awk -v before="$1" -v changed="$WORK/changed" '
    function object(name) { sub(/[.#].*/, "", name); return name }
    BEGIN {
      while ((getline line <before) > 0) steady[object(line)] = 1
      while ((getline line <changed) > 0) delete steady[object(line)]
    }
    object($NF) in steady'
}
