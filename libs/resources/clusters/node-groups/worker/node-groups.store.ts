import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { NodeGroup } from '../node-group.entity.js';

@Injectable()
export class NodeGroupsStore {
  constructor(private readonly db: Database) {}

  /** Stays within the stored bounds, which a user may have changed since the group was read. */
  async addToDesiredSize(id: string, change: number): Promise<number | undefined> {
    const [group] = await this.db.query<Pick<NodeGroup, 'desiredSize'>>(
      `UPDATE node_groups SET desired_size = least(greatest(desired_size + $2, min_size), max_size), updated_at = now()
       WHERE id = $1 RETURNING desired_size AS "desiredSize"`,
      [id, change],
    );
    return group?.desiredSize;
  }
}
