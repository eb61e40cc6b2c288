import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { ScalingGroup } from '#resources/scaling-groups';
import { AutoscalerState } from './autoscaler-state.entity.js';

@Injectable()
export class AutoscalerStatesStore {
  constructor(private readonly db: Database) {}

  ofGroup({ id: groupId }: ScalingGroup): Promise<AutoscalerState | null> {
    return this.db.unscoped(AutoscalerState).findOneBy({ groupId });
  }

  /** Writes all the states in one statement, which fails if one of the groups is gone. */
  async upsertAll(states: AutoscalerState[]): Promise<void> {
    if (states.length === 0) return;
    await this.db.query(
      `INSERT INTO autoscaler_states (group_id, evaluated_at, memories, status)
       SELECT * FROM jsonb_to_recordset($1)
         AS state ("groupId" uuid, "evaluatedAt" timestamptz, memories jsonb, status jsonb)
       ON CONFLICT (group_id) DO UPDATE SET
         evaluated_at = excluded.evaluated_at, memories = excluded.memories, status = excluded.status`,
      [JSON.stringify(states)],
    );
  }
}
