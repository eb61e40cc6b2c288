import { Injectable } from '@nestjs/common';
import { ADVISORY_LOCKS, Database } from '#platform';

export interface LeaderStatus {
  term: number;
  /** Null between leaders. */
  leader: string | null;
  electedAt: Date | null;
}

export interface Worker {
  name: string;
  isLeader: boolean;
  /** How many leases the worker holds. */
  running: number;
}

/** Reads who leads, from a process of any role. */
@Injectable()
export class Leadership {
  constructor(private readonly db: Database) {}

  async read(): Promise<LeaderStatus> {
    const [status] = await this.db.query<LeaderStatus>(
      `SELECT term, elected_at AS "electedAt", (
         SELECT holder FROM pg_locks
         WHERE locktype = 'advisory' AND objid = $1 AND granted AND pid = session_pid
       ) AS leader FROM leader_term`,
      [ADVISORY_LOCKS.leader],
    );
    if (!status) throw new Error('leader_term has lost its row');
    return status;
  }

  /**
   * The workers that have an election session. Postgres ends a silent worker's session, and
   * truncates a session's name to 63 bytes.
   */
  workers(): Promise<Worker[]> {
    return this.db.query<Worker>(
      `SELECT name, pid = (SELECT session_pid FROM leader_term) AS "isLeader", (
         SELECT count(*) FROM job_executions
         WHERE due_at <= now() AND lease_expires_at > now()
           AND left(lease_owner, 63 - length($1)) = name) AS running
       FROM pg_stat_activity, substr(application_name, length($1) + 1) name
       WHERE datname = current_database() AND starts_with(application_name, $1) ORDER BY name`,
      ['cloudyard worker '],
    );
  }

  /** The holder of `term` steps down at its next heartbeat. A later leader is not affected. */
  async askToResign(term: number): Promise<void> {
    await this.db.query('UPDATE leader_term SET asked_to_resign = true WHERE term = $1', [term]);
  }
}
