import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { InstanceDependents } from '#resources/instances';
import { LoadBalancer } from '../load-balancer.entity.js';
import { healthOf } from './rotation.js';
import type { Rotation } from './rotation.js';

/** Records a balancer's traffic and its targets' health, unless a later reading is on record. */
@Injectable()
export class Readings {
  constructor(
    private readonly db: Database,
    private readonly dependents: InstanceDependents,
  ) {}

  /** Call it in a fenced transaction. `nowMs` is from before HAProxy was asked. */
  async record(rotation: Rotation): Promise<void> {
    const { lb, targets, state, nowMs } = rotation;
    const verdicts = targets.map((target) => {
      const health = healthOf(rotation, target);
      const finding = state.servers[target.slot]?.checkResult;
      return { id: target.id, health, reason: health === 'unhealthy' ? `${finding}.` : '' };
    });
    const targetCounts: LoadBalancer['targetCounts'] = {};
    for (const target of targets.filter(({ removedAt }) => !removedAt)) {
      const health = healthOf(rotation, target);
      targetCounts[health] = (targetCounts[health] ?? 0) + 1;
    }
    const inHand = state.servers.map(({ connections }) => connections);
    const changed = await this.db.query<{ id: string }>(
      `WITH lb AS (
         UPDATE load_balancers SET read_at = $2, requests_per_second = $3, open_connections = $4,
           request_count = $6, target_connections = $7, read_hold_seconds = $8, target_counts = $9
         WHERE id = $1 AND (read_at IS NULL OR read_at <= $2) RETURNING id)
       UPDATE lb_targets AS target SET health = seen.health, health_reason = seen.reason
       FROM lb, jsonb_to_recordset($5) AS seen (id uuid, health text, reason text)
       WHERE target.id = seen.id AND (target.health, health_reason) <> (seen.health, seen.reason)
       RETURNING instance_id AS id`,
      [
        lb.id,
        new Date(nowMs),
        state.rate,
        state.connections,
        JSON.stringify(verdicts),
        state.total,
        inHand,
        state.holdSeconds,
        targetCounts,
      ],
    );
    this.dependents.notifyChanged(changed.map(({ id }) => id));
  }
}
