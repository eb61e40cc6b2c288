import { assertFitsInMemory, cutShort, faultAt } from './dump-fault.js';

/** A part of a script. The texts of all its parts, joined, are the script. */
export interface Piece {
  /** A `command` is a line for the client program. `data` is what follows a COPY. */
  kind: 'statement' | 'command' | 'comment' | 'data';
  text: string;
  /** The line on which it begins. */
  line: number;
}

/** Where an engine's client sees the ends of statements. It is given whole lines, and keeps its state between them. */
export interface Syntax {
  /** What begins at `at`, unless that is a statement. */
  between(lines: string, at: number): Pick<Piece, 'kind' | 'text'> | undefined;
  /** The index after the current statement, or `later` if the statement goes on after these lines. */
  endOfStatement(lines: string, at: number): number | 'later' | 'backslash';
}

export const CLIENT_COMMAND = 'has a command for the client program. Only SQL is run.';
const ONLY_COMMENTS = /^(\s|--.*\n|\/\*[^!](?:[^*]|\*(?!\/))*\*\/)*$/;
const MAX_LAST_COMMENT_BYTES = 10_000;

export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** @param pattern has the flag `y` or `g`. */
export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** The end of the quoted text or the comment that a syntax is inside of. */
export interface Closing {
  mark: string;
  hasEscapes?: boolean;
}

const MARKS_AND_ESCAPES = /\\[^]|''|""|['"]/g;

/** The index after the closing mark, or undefined if these lines lack it. */
export function indexAfter({ mark, hasEscapes }: Closing, lines: string, at: number) {
  if (!hasEscapes) {
    const index = lines.indexOf(mark, at);
    return index < 0 ? undefined : index + mark.length;
  }
  let found = matchAt(MARKS_AND_ESCAPES, lines, at);
  while (found && found[0] !== mark) found = MARKS_AND_ESCAPES.exec(lines);
  return found ? found.index + 1 : undefined;
}

/** Splits a script into pieces. Only the current statement is held in memory. */
export class Splitter {
  private line = 1;
  private statement = '';

  constructor(private readonly syntax: Syntax) {}

  *read(lines: string): Generator<Piece> {
    for (let at = 0; at < lines.length;) {
      const other = this.statement ? undefined : this.syntax.between(lines, at);
      if (other) {
        at += other.text.length;
        yield this.numbered(other);
        continue;
      }
      const end = this.syntax.endOfStatement(lines, at);
      if (end === 'backslash') throw faultAt(this.line, CLIENT_COMMAND);
      this.statement += lines.slice(at, end === 'later' ? undefined : end);
      assertFitsInMemory(this.statement.length);
      if (end === 'later') return;
      const text = this.statement;
      [this.statement, at] = ['', end];
      yield this.numbered({ kind: 'statement', text });
    }
  }

  assertEnded(): void {
    const { statement, line } = this;
    if (statement.length < MAX_LAST_COMMENT_BYTES && ONLY_COMMENTS.test(statement)) return;
    throw cutShort(`the statement on line ${line} has no end`);
  }

  private numbered({ kind, text }: Pick<Piece, 'kind' | 'text'>): Piece {
    const { line } = this;
    this.line += countLines(text);
    return { kind, text, line };
  }
}
