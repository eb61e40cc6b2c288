import { Injectable } from '@nestjs/common';
import { ADVISORY_LOCKS, Database } from '#platform';

export interface Office {
  term: number;
  /** Null between leaders. */
  leader: string | null;
  electedAt: Date | null;
}

/** Leadership as any process sees it. */
@Injectable()
export class Leadership {
  constructor(private readonly db: Database) {}

  async read(): Promise<Office> {
    const [office] = await this.db.query<Office>(
      `SELECT term, elected_at AS "electedAt", (
         SELECT holder FROM pg_locks
         WHERE locktype = 'advisory' AND objid = $1 AND granted AND pid = session_pid
       ) AS leader FROM leader_term`,
      [ADVISORY_LOCKS.leader],
    );
    if (!office) throw new Error('leader_term has lost its row');
    return office;
  }

  /** The holder of `term` steps down at its next heartbeat. A later leader is not affected. */
  async askToResign(term: number): Promise<void> {
    await this.db.query('UPDATE leader_term SET asked_to_resign = true WHERE term = $1', [term]);
  }
}
