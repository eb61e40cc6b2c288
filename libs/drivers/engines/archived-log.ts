export interface Stream {
  sizeBytes: number;
  chunks: AsyncIterable<Buffer>;
}

/** A position is an LSN in PostgreSQL, and the number of a GTID in MariaDB. */
export interface LogRange {
  /** The position at which the log so far ends. */
  after: number;
  end: number;
}

interface LogBatch extends Stream {
  /** The position up to which it is to be replayed. A failover may have discarded the rest. */
  end: number;
  /** When it was sealed, if that is known. */
  through: Date | null;
}

/** Archived log, oldest first, to replay on a backup up to `time`. */
export interface Replay {
  time: Date;
  /** The position at which the backup ends. */
  after: number;
  batches: LogBatch[];
}

/** The server no longer has the log from where the archive ends. */
export class LogBreak extends Error {}

/** For an engine whose log a worker must read. Otherwise a batch is stored and replayed as it is. */
export interface LogFormat {
  /** Turns what `pack_spool` prints into a batch. Rejects with a `LogBreak` if that lacks some of the range. */
  toBatch(packed: AsyncIterable<Buffer>, range: LogRange): AsyncIterable<Buffer>;
  /** What the script's `restore` reads after the backup. */
  toInput(replay: Replay): AsyncIterable<Buffer>;
}
