import { Injectable } from '@nestjs/common';
import { CONTROL_DATABASE_RESTORED, Database, Handles } from '#platform';

const GRACE = `interval '30 seconds'`;

@Injectable()
export class LooseBlobsStore {
  constructor(private readonly db: Database) {}

  /** After a restore, an upload that these rows show as under way may since have been completed. */
  @Handles(CONTROL_DATABASE_RESTORED)
  async cancelPendingRemovals(): Promise<void> {
    await this.db.query('DELETE FROM loose_blobs WHERE NOT is_being_removed');
  }

  async add(folders: string[]): Promise<void> {
    await this.db.query(
      `INSERT INTO loose_blobs (folder, due_at) SELECT unnest($1::text[]), now() + ${GRACE}`,
      [folders],
    );
  }

  async postponeRemoval(folders: string[]): Promise<void> {
    const sql = `UPDATE loose_blobs SET due_at = now() + ${GRACE} WHERE folder = ANY($1)`;
    await this.db.query(sql, [folders]);
  }

  /** Takes a folder off the list for its new owner. False if its removal has begun. */
  async claim(folder: string): Promise<boolean> {
    const sql = 'DELETE FROM loose_blobs WHERE folder = $1 AND NOT is_being_removed RETURNING 1';
    return (await this.db.query(sql, [folder])).length > 0;
  }

  /** False if the folder is not loose. */
  async beginRemoval(folder: string): Promise<boolean> {
    const sql = 'UPDATE loose_blobs SET is_being_removed = true WHERE folder = $1 RETURNING 1';
    return (await this.db.query(sql, [folder])).length > 0;
  }

  async beginDueRemovals(limit: number): Promise<string[]> {
    if (!(await this.db.prepared.exists('SELECT FROM loose_blobs WHERE due_at <= now()')))
      return [];
    const rows = await this.db.query<{ folder: string }>(
      `UPDATE loose_blobs SET is_being_removed = true WHERE folder IN (
         SELECT folder FROM loose_blobs WHERE due_at <= now() ORDER BY due_at LIMIT $1
         FOR UPDATE SKIP LOCKED)
       RETURNING folder`,
      [limit],
    );
    return rows.map(({ folder }) => folder);
  }

  async delete(folders: string[]): Promise<void> {
    await this.db.query('DELETE FROM loose_blobs WHERE folder = ANY($1)', [folders]);
  }
}
