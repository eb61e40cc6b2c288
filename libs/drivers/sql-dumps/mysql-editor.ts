import { quote } from '#platform';
import { DumpEditor, readable } from './dump-editor.js';
import { cutShort, faultAt } from './dump-fault.js';
import { MysqlSyntax } from './mysql-syntax.js';
import type { Piece } from './statements.js';

/** A statement is judged by this much of its start. */
const HEAD_LENGTH = 2048;
const NAME = String.raw`(?:\x60(?:[^\x60]|\x60\x60)+\x60|"[^"]+"|[\w$\x80-\xff]+)`;
const ACCOUNT_PART = String.raw`(?:\x60[^\x60]*\x60|'[^']*'|"[^"]*"|[\w.%$-]+(?:\(\))?)`;
const DEFINER = String.raw`DEFINER\s*=\s*${ACCOUNT_PART}(?:@${ACCOUNT_PART})?`;
const QUOTED = String.raw`'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"|\x60[^\x60]*\x60`;
const COMMENT = String.raw`(?:--\s|#)[^\n]*|/\*(?!M?!)[^]*?\*/`;
const pattern = (source: string) => new RegExp(`^(?:${source.replaceAll(' ', '\\s+')})`, 'i');

/** Replaces what `source` matches, outside quoted text and comments. */
function replacer(source: string) {
  const all = new RegExp(`(${source})|${QUOTED}|${COMMENT}`, 'gi');
  return (sql: string, replace: (found: string) => string) =>
    sql.replace(all, (matched, found?: string) => (found ? replace(found) : matched));
}

const replaceCommentMarks = replacer(String.raw`/\*M?!\d*|\*/|${COMMENT}`);
const replaceDefiners = replacer(String.raw`\b${DEFINER}`);
const replaceCollations = replacer(
  String.raw`\bCOLLATE[\s=]*'utf8mb4_\w*0900_\w+'|\butf8mb4_\w*0900_\w+`,
);
const replaceEngines = replacer(String.raw`\bENGINE\s*=\s*(?:MyISAM|Aria|MEMORY)\b`);
const replaceOptionsOfOtherEngines = replacer(
  String.raw`\b(?:ROW_FORMAT=(?:FIXED|PAGE)|PAGE_CHECKSUM=\d|TRANSACTIONAL=\d)\b`,
);
const replaceDatabaseOfSequences = replacer(String.raw`\b(?:next|last)val\(${NAME}\.`);

/** What belongs to the other installation, by the words in which the result reports it. */
const LEFT_OUT = Object.entries({
  'Statements about users and grants left out': pattern(
    String.raw`GRANT\s|REVOKE\s|FLUSH\s|(CREATE( OR REPLACE)?|ALTER|DROP) (USER|ROLE)\s|SET (PASSWORD|(DEFAULT )?ROLE)\b`,
  ),
  'Statements about databases left out': pattern(
    String.raw`(CREATE|ALTER|DROP) (DATABASE|SCHEMA)\b`,
  ),
  'Statements about replication and the whole server left out': pattern(
    String.raw`SET (GLOBAL\s|@@GLOBAL\.|(@@SESSION\.|@@|SESSION )?SQL_LOG_BIN\b)|(CHANGE|START|STOP|RESET) (MASTER|SLAVE|REPLICA)`,
  ),
});

const USE = pattern(String.raw`USE\s*(${NAME})`);
const TARGET = String.raw`(?: IF(?: NOT)? EXISTS)?\s*(${NAME})(\s*\.)?`;
const DEFINITION = pattern(
  String.raw`(CREATE|ALTER|DROP)(?: (?:OR REPLACE|TEMPORARY|AGGREGATE|ALGORITHM\s*=\s*\w+|${DEFINER}|SQL SECURITY \w+))*` +
    String.raw` (TABLE|VIEW|SEQUENCE|PROCEDURE|FUNCTION|EVENT|TRIGGER|PACKAGE(?: BODY)?|(?:\w+ )?INDEX)\b${TARGET}`,
);
const WRITE = pattern(
  String.raw`(?:(?:INSERT|REPLACE|UPDATE|DELETE)(?: (?:IGNORE|DELAYED|LOW_PRIORITY|INTO|FROM))*|TRUNCATE(?: TABLE)?)\b${TARGET}`,
);
/** Nobody else uses the database, and a table that is locked cannot use a sequence that is not. */
const LOCKING = pattern(String.raw`(UN)?LOCK TABLES?\b`);
/** These make no object. */
const HARMLESS = pattern(
  String.raw`(SET|START TRANSACTION|BEGIN|COMMIT|DO|SELECT|ANALYZE|OPTIMIZE)\b|\W*$`,
);

/** MySQL 8's codes for languages, and MariaDB's names for them. */
const LANGUAGES: Partial<Record<string, string>> = {
  cs: 'czech',
  da: 'danish',
  de_pb: 'german2',
  es: 'spanish',
  es_trad: 'spanish2',
  hu: 'hungarian',
  pl: 'polish',
  ro: 'romanian',
  sk: 'slovak',
  sv: 'swedish',
  tr: 'turkish',
  vi: 'vietnamese',
};

/** MariaDB's collation with the same language, and the same treatment of accents, case and trailing spaces. */
const withOwnCollation = (sql: string) =>
  sql.replace(/utf8mb4_(?:(\w+)_)?0900_(\w+)/i, (name, code: string | undefined, rest: string) => {
    if (rest === 'bin') return 'utf8mb4_nopad_bin';
    if (!code) return `utf8mb4_uca1400_nopad_${rest}`;
    return LANGUAGES[code] ? `utf8mb4_uca1400_${LANGUAGES[code]}_nopad_${rest}` : name;
  });

export class MysqlEditor extends DumpEditor {
  protected readonly syntax = new MysqlSyntax();
  protected readonly marks = {
    first: /^-- (MySQL|MariaDB) dump\b/,
    last: /^-- Dump completed/,
    lastInWords: 'Dump completed',
  };
  private readonly drops = new Set<string>();
  /** A dump without comments has only this sign of being whole: it ends by restoring the SQL mode. */
  private hasSavedMode = false;

  get undoSql(): string {
    return ['SET foreign_key_checks = 0;', ...this.drops].join('\n');
  }

  protected editCommand({ text }: Piece): string {
    return text.startsWith('/*') ? '' : text;
  }

  protected editStatement({ text, line }: Piece): string {
    const start = text.slice(0, HEAD_LENGTH);
    const [, , isInOther] = WRITE.exec(start) ?? [];
    if (WRITE.test(start) && !isInOther) return text;

    const head = replaceCommentMarks(start, () => ' ').trim();
    const [change] = LEFT_OUT.find(([, statement]) => statement.test(head)) ?? [];
    if (change) return this.noting(change);
    const [, database] = USE.exec(head) ?? [];
    if (database) return this.enterDatabase(database, line);
    if (/^SET\b/i.test(head)) return this.editSetting(text, head);
    if (LOCKING.test(head)) return '';
    if (HARMLESS.test(head)) return text;

    const [, verb, kind = '', name = '', isQualified] = DEFINITION.exec(head) ?? [];
    const write = WRITE.exec(head);
    if (isQualified ?? write?.[2])
      throw faultAt(line, 'names a database. Dump one database, without qualified names.');
    if (write) return text;
    if (!verb) {
      const word = quote(readable(head.split(/\s/, 1).join()));
      throw faultAt(
        line,
        `begins with ${word}. An import runs only the SQL that dumps are made of.`,
      );
    }
    if (/^CREATE$/i.test(verb)) this.noteCreated(kind.toUpperCase(), name);
    return this.editDefinition(text, kind.toUpperCase());
  }

  protected assertEnded(): void {
    if (this.hasSavedMode) throw cutShort('it lacks the closing statements of a dump');
  }

  private editSetting(text: string, head: string): string {
    if (/@OLD_SQL_MODE\b/.test(head)) this.hasSavedMode = /@OLD_SQL_MODE\s*=/.test(head);
    if (/[\s,]sql_mode\s*=/i.test(head))
      this.syntax.hasEscapes = !/NO_BACKSLASH_ESCAPES/i.test(head);
    if (this.isRecoded && /^SET\s+NAMES\s+(?!utf8)/i.test(head)) return '';
    return replaceCollations(text, withOwnCollation);
  }

  private editDefinition(text: string, kind: string): string {
    const sql = replaceCollations(text, (found) =>
      this.noting("MySQL 8 collations replaced by MariaDB's", withOwnCollation(found)),
    );
    if (kind !== 'TABLE') {
      let count = 0;
      return replaceDefiners(sql, (found) => (count++ ? found : this.noting('Definers left out')));
    }
    const local = replaceDatabaseOfSequences(sql, (found) =>
      found.slice(0, found.indexOf('(') + 1),
    );
    const converted = replaceEngines(local, () =>
      this.noting('Tables made InnoDB', 'ENGINE=InnoDB'),
    );
    return replaceOptionsOfOtherEngines(converted, () => '');
  }

  /** Triggers and indexes go with their tables, and a package's body with the package. */
  private noteCreated(kind: string, name: string): void {
    if (/TRIGGER|INDEX|BODY/.test(kind)) return;
    const quoted = name.startsWith('"') ? `\`${name.slice(1, -1).replaceAll('`', '``')}\`` : name;
    const drop = `DROP ${kind} IF EXISTS ${readable(quoted)};`;
    this.drops.add(kind === 'PACKAGE' ? `SET sql_mode = ORACLE; ${drop} SET sql_mode = '';` : drop);
  }
}
