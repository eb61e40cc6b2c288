import { escapeLiteral } from 'pg';
import { quote } from '#platform';
import { DumpEditor, readable } from './dump-editor.js';
import { cutShort, faultAt } from './dump-fault.js';
import { PostgresSyntax } from './postgres-syntax.js';
import { CLIENT_COMMAND } from './statements.js';
import type { Piece } from './statements.js';

/** A statement is judged by this much of its start. */
const HEAD_LENGTH = 4096;
const LEADING_COMMENTS = /^(?:\s|--.*\n|\/\*[^]*?\*\/)+/;
const NAME = String.raw`(?:"(?:[^"]|"")+"|[\w$\x80-\xff]+)`;
const pattern = (source: string) => new RegExp(`^(?:${source.replaceAll(' ', '\\s+')})`, 'i');

/** What belongs to the other installation, by the words in which the result reports it. */
const LEFT_OUT = Object.entries({
  'Owners left out': pattern(
    String.raw`ALTER (?![^]*\s(RENAME( COLUMN| CONSTRAINT| ATTRIBUTE)? OWNER TO\s))[^]*[^,\s] OWNER TO ${NAME}\s*;$|(RE)?SET (SESSION |LOCAL )?(SESSION AUTHORIZATION|ROLE)\b`,
  ),
  'Grants left out': pattern(String.raw`(GRANT|REVOKE|ALTER DEFAULT PRIVILEGES|SECURITY LABEL)\s`),
  'Statements about roles left out': pattern(
    String.raw`(CREATE|ALTER|DROP|COMMENT ON) (ROLE|GROUP|USER(?! MAPPING))\s`,
  ),
  'Statements about databases and tablespaces left out': pattern(
    String.raw`(CREATE|ALTER|DROP|COMMENT ON) (DATABASE|TABLESPACE)\s`,
  ),
  'Statements about subscriptions left out': pattern(
    String.raw`(CREATE|ALTER|DROP|COMMENT ON) SUBSCRIPTION\s`,
  ),
});

/** These change nothing that a user of the database would miss, and may fail here. */
const NEEDLESS = pattern(
  [
    String.raw`(BEGIN|START TRANSACTION|COMMIT|END)\b`,
    String.raw`SET (transaction_timeout|default_tablespace|row_security)\b`,
    String.raw`COMMENT ON (EXTENSION\s|SCHEMA "?public"? IS)`,
    String.raw`DROP (EXTENSION (IF EXISTS )?"?plpgsql|SCHEMA (IF EXISTS )?"?public)"?\s*;`,
    String.raw`CREATE SCHEMA "?public"?\s*;`,
    String.raw`SELECT \* FROM pg_catalog\.pg_restore_\w+_stats\(`,
  ].join('|'),
);
const ENDS_TRANSACTION = pattern(String.raw`(ROLLBACK|ABORT|PREPARE TRANSACTION)\b(?![^]*\sTO\s)`);
const HIDES_ROUTINE = pattern(String.raw`REVOKE \w+ ON (FUNCTION|PROCEDURE) [^]* FROM PUBLIC;$`);
const EXTENSION = pattern(`CREATE EXTENSION (?:IF NOT EXISTS )?(${NAME})`);
const POLICY_KEY = String.raw`${NAME} ON ${NAME}(?:\.${NAME})?`;
const POLICY = pattern(
  String.raw`(CREATE POLICY (${POLICY_KEY})(?: AS \w+)?(?: FOR \w+)? TO )(${NAME}(?:\s*,\s*${NAME})*)`,
);
const POLICY_COMMENT = pattern(`COMMENT ON POLICY (${POLICY_KEY})`);
const COPY = pattern(String.raw`COPY\s[^]*\sFROM STDIN\b`);
const OLD_STRINGS = pattern(String.raw`SET standard_conforming_strings\s*(?:=|TO)\s*'?(\w+)`);
const ENCODING = pattern(String.raw`SET client_encoding\b`);
const ANY_ROLE = ['public', 'current_user', 'current_role', 'session_user'];

const unquoted = (name: string) =>
  readable(name.startsWith('"') ? name.slice(1, -1).replaceAll('""', '"') : name.toLowerCase());

/** An extension's functions are not the tenant's, and the extension has hidden them itself. */
const ifPermitted = (statement: string) =>
  `DO ${escapeLiteral(`BEGIN ${statement} EXCEPTION WHEN insufficient_privilege OR undefined_function THEN END`)};`;

export class PostgresEditor extends DumpEditor {
  protected readonly syntax = new PostgresSyntax();
  protected readonly marks = {
    first: /^-- PostgreSQL database dump$/,
    last: /^-- PostgreSQL database dump complete$/,
    lastInWords: 'PostgreSQL database dump complete',
  };
  readonly undoSql = '';
  private readonly policiesLeftOut = new Set<string>();

  protected editCommand({ text, line }: Piece): string {
    if (/^\\(un)?restrict\s|^\\set ON_ERROR_STOP\b|^\\encoding SQL_ASCII$/.test(text)) return '';
    const [, database] = /^\\c(?:onnect)?\s+(.*)/.exec(text) ?? [];
    if (database) return this.enterDatabase(database, line);
    throw faultAt(line, CLIENT_COMMAND);
  }

  protected editStatement({ text, line }: Piece): string {
    const sql = text.replace(LEADING_COMMENTS, '');
    if (COPY.test(sql)) this.syntax.isCopying = true;
    const head = sql.slice(0, HEAD_LENGTH);
    if (NEEDLESS.test(head)) return '';
    if (HIDES_ROUTINE.test(head)) return ifPermitted(sql);
    const [change] = LEFT_OUT.find(([, statement]) => statement.test(head)) ?? [];
    if (change) return this.noting(change);
    if (ENDS_TRANSACTION.test(head))
      throw faultAt(line, 'would end the transaction of the import.');
    if (this.isRecoded && ENCODING.test(head)) return '';

    const [, conforms] = OLD_STRINGS.exec(head) ?? [];
    if (conforms) this.syntax.hasEscapes = conforms.toLowerCase() === 'off';
    const [, extension] = EXTENSION.exec(head) ?? [];
    if (extension) this.assertOffered(unquoted(extension), line);
    return this.editPolicy(sql, head) ?? text;
  }

  protected assertEnded(): void {
    if (this.syntax.isCopying) throw cutShort("it ends within a table's rows");
  }

  private assertOffered(extension: string, line: number): void {
    const { extensions } = this.destination;
    if (!extensions || extensions.includes(extension)) return;
    const offered = `This version has: ${extensions.join(', ')}.`;
    throw faultAt(
      line,
      `needs the extension ${quote(extension)}, which is not on the list. ${offered}`,
    );
  }

  /** A policy goes on applying to those of its roles that exist here. */
  private editPolicy(sql: string, head: string): string | undefined {
    const [, commented = ''] = POLICY_COMMENT.exec(head) ?? [];
    if (this.policiesLeftOut.has(commented)) return '';
    const [matched, start, key = '', list = ''] = POLICY.exec(head) ?? [];
    if (!matched) return undefined;
    const known = [...ANY_ROLE, ...this.destination.roles];
    const roles = list.match(new RegExp(NAME, 'g')) ?? [];
    const kept = roles.filter((role) => known.includes(unquoted(role)));
    if (kept.length === roles.length) return undefined;
    if (kept.length > 0) {
      const edited = `${start ?? ''}${kept.join(', ')}${sql.slice(matched.length)}`;
      return this.noting('Policies from which unknown roles were removed', edited);
    }
    this.policiesLeftOut.add(key);
    return this.noting('Policies left out, since none of their roles exists here');
  }
}
