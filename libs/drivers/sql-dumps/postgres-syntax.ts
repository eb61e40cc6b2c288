import { indexAfter, matchAt } from './statements.js';
import type { Closing, Syntax } from './statements.js';

const SPACE_OR_COMMENT = /[ \t\r\n\f]+|--[^\n]*/y;
const COMMAND = /\\[^\n]*/y;
const END_OF_DATA = /(?:^|\n)\\\.\n/g;
const TOKEN =
  /[;()'"\\]|--|\/\*|[Ee]'|\$(?:[A-Za-z_\x80-\xff][\w\x80-\xff]*)?\$|[A-Za-z_\x80-\xff][\w$\x80-\xff]*/g;
const COMMENT_MARK = /\/\*|\*\//g;
const ROUTINE = /^create (or replace )?(function|procedure) /;
const FIRST_WORDS_LENGTH = 30;

/** Finds the ends of statements by the same rules as psql. */
export class PostgresSyntax implements Syntax {
  /** The rows of a COPY come next. */
  isCopying = false;
  /** Backslashes escape in ordinary strings, as in very old dumps. */
  hasEscapes = false;
  private closing?: Closing;
  private comments = 0;
  private parentheses = 0;
  /** How deep it is in the blocks of a body that begins with BEGIN ATOMIC. */
  private blocks = 0;
  private firstWords = '';

  between(lines: string, at: number): ReturnType<Syntax['between']> {
    if (this.isCopying) {
      const end = matchAt(END_OF_DATA, lines, at);
      this.isCopying = !end;
      return { kind: 'data', text: lines.slice(at, end ? end.index + end[0].length : undefined) };
    }
    const [comment] = matchAt(SPACE_OR_COMMENT, lines, at) ?? [];
    if (comment) return { kind: 'comment', text: comment };
    const [command] = matchAt(COMMAND, lines, at) ?? [];
    return command ? { kind: 'command', text: command } : undefined;
  }

  endOfStatement(lines: string, from: number): ReturnType<Syntax['endOfStatement']> {
    for (let at = this.skip(lines, from); at !== undefined; at = this.skip(lines, at)) {
      const found = matchAt(TOKEN, lines, at);
      if (!found) break;
      const [token] = found;
      at = found.index + token.length;
      if (token === '\\') return 'backslash';
      if (token !== ';') this.take(token);
      else if (this.parentheses <= 0 && this.blocks <= 0) {
        [this.parentheses, this.blocks, this.firstWords] = [0, 0, ''];
        return at;
      }
    }
    return 'later';
  }

  private take(token: string): void {
    if (token === '(') this.parentheses++;
    else if (token === ')') this.parentheses--;
    else if (token === '/*') this.comments++;
    else if (token === '--') this.closing = { mark: '\n' };
    else if (token === "'") this.closing = { mark: token, hasEscapes: this.hasEscapes };
    else if (token.endsWith("'")) this.closing = { mark: "'", hasEscapes: true };
    else if (token === '"' || token.startsWith('$')) this.closing = { mark: token };
    else this.takeWord(token.toLowerCase());
  }

  private takeWord(word: string): void {
    if (this.firstWords.length < FIRST_WORDS_LENGTH) this.firstWords += `${word} `;
    if (this.parentheses > 0 || !ROUTINE.test(this.firstWords)) return;
    if (word === 'begin' || (word === 'case' && this.blocks > 0)) this.blocks++;
    if (word === 'end' && this.blocks > 0) this.blocks--;
  }

  /** The index after the quoted text or the comment that it is inside of. Undefined if that goes on. */
  private skip(lines: string, from: number): number | undefined {
    let at = from;
    while (this.comments > 0) {
      const mark = matchAt(COMMENT_MARK, lines, at);
      if (!mark) return undefined;
      this.comments += mark[0] === '/*' ? 1 : -1;
      at = mark.index + mark[0].length;
    }
    if (!this.closing) return at;
    const end = indexAfter(this.closing, lines, at);
    if (end !== undefined) this.closing = undefined;
    return end;
  }
}
