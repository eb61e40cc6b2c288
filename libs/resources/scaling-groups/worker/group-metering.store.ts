import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { INSTANCE_OWNERS } from '#resources/instances';
import { METERED, METERED_COLUMNS } from '#resources/model';
import type { Metered } from '#resources/model';

/** A group's figures are the sums over the instances of its members and its jobs. */
@Injectable()
export class GroupMeteringStore {
  constructor(private readonly db: Database) {}

  @Handles(METERED)
  all(): Promise<Metered[]> {
    return this.db.prepared.query<Metered>(
      `SELECT ${METERED_COLUMNS}, 'scaling group' AS type FROM scaling_groups own`,
    );
  }

  @Handles(INSTANCE_OWNERS)
  ownersOf(instanceIds: string[]) {
    return this.db.query<{ id: string; ownerId: string }>(
      `SELECT id, group_id AS "ownerId" FROM scaling_group_members WHERE id = ANY($1)
       UNION ALL SELECT instance_id, group_id FROM jobs WHERE instance_id = ANY($1)`,
      [instanceIds],
    );
  }
}
