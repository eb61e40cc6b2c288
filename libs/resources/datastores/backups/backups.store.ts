import { Injectable } from '@nestjs/common';
import { MoreThanOrEqual } from 'typeorm';
import { Database } from '#platform';
import type { ReplicaSet } from '../replica-set.entity.js';
import type { BranchSummary } from './log-history.js';
import { WalBatch } from './wal-batch.entity.js';

/** Reads how far backups have come. */
@Injectable()
export class BackupsStore {
  constructor(private readonly db: Database) {}

  isArchivedThrough({ id: setId }: ReplicaSet, time: Date): Promise<boolean> {
    return this.db.unscoped(WalBatch).existsBy({ setId, through: MoreThanOrEqual(time) });
  }

  branchesOf({ id }: ReplicaSet): Promise<BranchSummary[]> {
    return this.db.query<BranchSummary>(
      `SELECT archive_generation AS "archiveGeneration", branch, max(through) AS through,
         min(end_position) AS "firstPosition"
       FROM wal_batches WHERE set_id = $1 GROUP BY archive_generation, branch`,
      [id],
    );
  }

  /** Over all tenants' running sets that have a schedule. Zero if there is no such set. */
  async oldestBackupSeconds(): Promise<number> {
    const [oldest] = await this.db.query<{ seconds: number | null }>(
      `SELECT extract(epoch FROM now() - min(coalesce(last_backup_at, created_at)))::float8 AS seconds
       FROM replica_sets WHERE backup_schedule IS NOT NULL AND NOT is_stopped`,
    );
    return oldest?.seconds ?? 0;
  }

  /** Over all tenants' running sets, as the one sample of a gauge. */
  countFailingBackups(): Promise<{ value: number }[]> {
    return this.db.query<{ value: number }>(
      'SELECT count(*) AS value FROM replica_sets WHERE backup_error IS NOT NULL AND NOT is_stopped',
    );
  }
}
