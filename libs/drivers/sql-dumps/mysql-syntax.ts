import { indexAfter, matchAt } from './statements.js';
import type { Closing, Syntax } from './statements.js';

const SPACE_OR_COMMENT = /[ \t\r\n\f]+|(?:--|#)[^\n]*/y;
/** The second is the first line of a newer mariadb-dump. */
const COMMAND = /delimiter[ \t]+([^\s\\'"`]{1,15})[^\n]*|\/\*M?!999999\\-[^\n]*?\*\//iy;

/** A comment that begins with `/*!` holds SQL. `\N` is NULL. */
const tokensWith = (delimiter: string) =>
  new RegExp(
    String.raw`${delimiter.replace(/\W/g, '\\$&')}|['"\x60#]|\\(?!N)|--(?=\s)|/\*(?!M?!)`,
    'g',
  );

/** Finds the ends of statements by the same rules as the `mariadb` program. */
export class MysqlSyntax implements Syntax {
  /** False under the SQL mode NO_BACKSLASH_ESCAPES. */
  hasEscapes = true;
  private delimiter = ';';
  private tokens = tokensWith(this.delimiter);
  private closing?: Closing;

  between(lines: string, at: number): ReturnType<Syntax['between']> {
    const [comment] = matchAt(SPACE_OR_COMMENT, lines, at) ?? [];
    if (comment) return { kind: 'comment', text: comment };
    const [command, delimiter] = matchAt(COMMAND, lines, at) ?? [];
    if (delimiter) [this.delimiter, this.tokens] = [delimiter, tokensWith(delimiter)];
    return command ? { kind: 'command', text: command } : undefined;
  }

  endOfStatement(lines: string, from: number): ReturnType<Syntax['endOfStatement']> {
    for (let at = this.skip(lines, from); at !== undefined; at = this.skip(lines, at)) {
      const found = matchAt(this.tokens, lines, at);
      if (!found) break;
      const [token] = found;
      at = found.index + token.length;
      if (token === this.delimiter) return at;
      if (token === '\\') return 'backslash';
      this.closing = this.closingOf(token);
    }
    return 'later';
  }

  private closingOf(opening: string): Closing {
    if (opening === '/*') return { mark: '*/' };
    if (opening === '--' || opening === '#') return { mark: '\n' };
    return { mark: opening, hasEscapes: this.hasEscapes && opening !== '`' };
  }

  /** The index after the quoted text or the comment that it is inside of. Undefined if that goes on. */
  private skip(lines: string, at: number): number | undefined {
    if (!this.closing) return at;
    const end = indexAfter(this.closing, lines, at);
    if (end !== undefined) this.closing = undefined;
    return end;
  }
}
