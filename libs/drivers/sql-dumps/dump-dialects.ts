import type { EngineName } from '#engines';
import { readScript } from '../docker/scripts.js';
import type { ImportTarget, DumpEditor } from './dump-editor.js';
import { MysqlEditor } from './mysql-editor.js';
import { PostgresEditor } from './postgres-editor.js';

/** What differs between the engines whose dumps are SQL. */
interface DumpDialect {
  Editor: new (destination: ImportTarget, isRecoded: boolean) => DumpEditor;
  /** How the engine's own archive formats begin. Its script's `unpack` turns those into SQL. */
  archive?: RegExp;
  /** Follows the last statement of a dump that is whole. */
  commit: string;
  /** By name. `client.sh` reads `engine.sh`. */
  files: Record<string, string>;
}

const script = (name: string) => readScript(`sql-dumps/scripts/${name}`);
const COMMON_FILES = { 'client.sh': script('client.sh') };

const DIALECTS: Partial<Record<EngineName, DumpDialect>> = {
  postgres: {
    Editor: PostgresEditor,
    archive: /^(PGDMP|toc\.dat\0)/,
    commit: 'COMMIT;\n',
    files: { ...COMMON_FILES, 'engine.sh': script('postgres.sh') },
  },
  mysql: {
    Editor: MysqlEditor,
    commit: 'DELIMITER ;\nCOMMIT;\n',
    files: {
      ...COMMON_FILES,
      'engine.sh': script('mariadb.sh'),
      'row-queries.sql': script('row-queries.sql'),
      'inserts.awk': script('inserts.awk'),
    },
  },
};

export function dialectOf(engine: EngineName): DumpDialect {
  const dialect = DIALECTS[engine];
  if (!dialect) throw new Error(`The dumps of ${engine} are not SQL`);
  return dialect;
}
