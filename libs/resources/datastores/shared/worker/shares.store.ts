import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Share } from '../share.entity.js';

/** The statements on shares that workers need. */
@Injectable()
export class SharesStore {
  constructor(private readonly db: Database) {}

  /** How many of a server's shares belong to tenants, and how many are spares that are ready. */
  async countOn(serverId: string): Promise<{ taken: number; ready: number }> {
    const [counts] = await this.db.query<{ taken: number; ready: number }>(
      'SELECT count(set_id) AS taken, count(sealed_password) AS ready FROM shares WHERE server_id = $1',
      [serverId],
    );
    if (!counts) throw new Error('A count without GROUP BY has one row');
    return counts;
  }

  restrictedOn(serverId: string): Promise<Share[]> {
    return this.db
      .unscoped(Share)
      .createQueryBuilder('share')
      .where(`share.server_id = :serverId AND share.restrictions <> '[]'`, { serverId })
      .getMany();
  }

  /** @param sizes in bytes, in the order of `setIds`. */
  async recordUsedBytes(setIds: (string | null)[], sizes: (number | null)[]): Promise<void> {
    await this.db.query(
      `UPDATE replica_sets SET used_bytes = measured.bytes
       FROM unnest($1::uuid[], $2::bigint[]) measured (id, bytes)
       WHERE replica_sets.id = measured.id AND used_bytes IS DISTINCT FROM measured.bytes`,
      [setIds, sizes],
    );
  }
}
