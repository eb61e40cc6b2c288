import { cutShort, DumpFault, faultAt } from './dump-fault.js';
import { countLines, Splitter } from './statements.js';
import type { Piece, Syntax } from './statements.js';

/** What an editor must know of the database that a dump goes into. */
export interface ImportTarget {
  /** The roles that it has. */
  roles: string[];
  /** The extensions that a tenant can create, if they are known. */
  extensions?: string[];
}

/** The comments with which a dump program begins and ends a dump. */
interface Marks {
  first: RegExp;
  last: RegExp;
  lastInWords: string;
}

/** Turns the bytes that a piece's characters stand for into text for people. */
export const readable = (bytes: string): string => Buffer.from(bytes, 'latin1').toString();

/**
 * Edits a dump from another installation, so that the tenant's role can load it here. Each line keeps
 * its number. This is no defence: the role's privileges and the client's restricted mode are.
 */
export abstract class DumpEditor {
  protected abstract readonly syntax: Syntax;
  protected abstract readonly marks: Marks;
  private readonly changes = new Map<string, number>();
  private isOpen = false;
  private hasStatements = false;
  private database?: string;

  /** @param isRecoded the file was UTF-16, and so is UTF-8 now, whatever it declares. */
  constructor(
    protected readonly destination: ImportTarget,
    protected readonly isRecoded: boolean,
  ) {}

  /** The stream ends without a `DumpFault` only if the dump is whole. */
  async *edit(blocks: AsyncIterable<string>): AsyncGenerator<Buffer> {
    const splitter = new Splitter(this.syntax);
    for await (const lines of blocks) {
      let edited = '';
      for (const piece of splitter.read(lines)) edited += this.editPiece(piece);
      yield Buffer.from(edited, 'latin1');
    }
    splitter.assertEnded();
    this.assertEnded();
    if (this.isOpen) throw cutShort(`it lacks the closing comment "${this.marks.lastInWords}"`);
    if (!this.hasStatements) throw new DumpFault('The dump has no statement.');
  }

  /** What `edit` has changed, in words. */
  get notes(): string[] {
    return [...this.changes].map(([change, count]) => `${change}: ${count}`);
  }

  /** SQL that removes whatever a part of the dump has made. Empty if the dump loads in one transaction. */
  abstract get undoSql(): string;

  protected abstract editStatement(statement: Piece): string;
  protected abstract editCommand(command: Piece): string;
  protected abstract assertEnded(): void;

  /** Counts a change, and returns `text`. */
  protected noting(change: string, text = ''): string {
    this.changes.set(change, (this.changes.get(change) ?? 0) + 1);
    return text;
  }

  /** For a line that switches to a database. Whichever it names, the dump goes into the destination. */
  protected enterDatabase(name: string, line: number): string {
    if ((this.database ??= name) === name) return '';
    throw faultAt(line, 'begins a second database. Dump and import one database at a time.');
  }

  private editPiece(piece: Piece): string {
    const { kind, text } = piece;
    if (kind === 'data') return text;
    if (kind === 'comment') {
      if (this.marks.first.test(text)) this.isOpen = true;
      if (this.marks.last.test(text)) this.isOpen = false;
      return text.startsWith('--') ? '' : text;
    }
    this.hasStatements ||= kind === 'statement';
    const edited = kind === 'command' ? this.editCommand(piece) : this.editStatement(piece);
    if (edited === text) return text;
    return edited + '\n'.repeat(Math.max(0, countLines(text) - countLines(edited)));
  }
}
