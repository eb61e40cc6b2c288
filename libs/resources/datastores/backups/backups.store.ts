import { Injectable } from '@nestjs/common';
import { MoreThanOrEqual } from 'typeorm';
import { Database } from '#platform';
import { WalBatch } from './wal-batch.entity.js';

/** One unbroken sequence of a replica set's archived WAL. */
interface ArchiveKey {
  setId: string;
  archiveGeneration?: number;
}

/** Reads how far backups have come. */
@Injectable()
export class BackupsStore {
  constructor(private readonly db: Database) {}

  isWalArchivedThrough(archive: ArchiveKey, time: Date): Promise<boolean> {
    return this.db.unscoped(WalBatch).existsBy({ ...archive, through: MoreThanOrEqual(time) });
  }

  /** The latest time that the archive can restore to, if there is one. */
  async endOfArchivedWal(archive: ArchiveKey): Promise<Date | undefined> {
    const last = await this.db.unscoped(WalBatch).findOne({
      where: { ...archive, through: MoreThanOrEqual(new Date(0)) },
      order: { position: 'DESC' },
    });
    return last?.through ?? undefined;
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
