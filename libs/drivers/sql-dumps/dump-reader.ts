import type { EngineName } from '#engines';
import { dialectOf } from './dump-dialects.js';
import type { ImportTarget } from './dump-editor.js';
import { assertIsFor, linesIn, openDump, peekAt } from './dump-files.js';

type Bytes = AsyncIterable<Buffer>;

/** Whether a dump is an archive, and not yet SQL. Rejects with a `DumpFault` if it is another engine's. */
export async function isArchive(engine: EngineName, stored: Bytes): Promise<boolean> {
  return peekAt(await openDump(stored), (head) => {
    assertIsFor(engine, head);
    return dialectOf(engine).archive?.test(head) ?? false;
  });
}

/** The SQL to run for a dump. Once that has been read to its end, the editor knows what it has changed. */
export async function editedDump(engine: EngineName, stored: Bytes, destination: ImportTarget) {
  const file = await openDump(stored);
  const editor = new (dialectOf(engine).Editor)(destination, file.isRecoded);
  return { editor, sql: editor.edit(linesIn(file)) };
}

/** Reads all of a dump, and runs none of it. Rejects with a `DumpFault` if it is not to be loaded. */
export async function checkDump(engine: EngineName, stored: Bytes, destination: ImportTarget) {
  const { editor, sql } = await editedDump(engine, stored, destination);
  while (!(await sql.next()).done);
  return { notes: editor.notes, undoSql: editor.undoSql };
}
