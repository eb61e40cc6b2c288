import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { GroupSnapshotsStore } from '#resources/scaling-groups';
import type { StoredHistories } from '#scaling';
import { scaleTargetOf } from './scale-target.js';
import type { ScaleTarget, StoredManifest, StoredPolicy } from './scale-target.js';

/** Reads every group with its manifest, policies and history, in a fixed number of statements. */
@Injectable()
export class ScaleTargetsStore {
  constructor(
    private readonly db: Database,
    private readonly snapshots: GroupSnapshotsStore,
  ) {}

  /** Groups are read first, so that a later change to their rules shows as a newer `version`. */
  async all(): Promise<ScaleTarget[]> {
    const groups = await this.snapshots.all();
    if (groups.length === 0) return [];
    const [manifests, policies, states] = await Promise.all([
      this.db.query<StoredManifest>(
        'SELECT group_id AS "groupId", spec, is_predictive AS "isPredictive", queries FROM autoscalers',
      ),
      this.db.query<{ groupId: string; list: StoredPolicy[] }>(
        `SELECT group_id AS "groupId",
           jsonb_agg(jsonb_build_object('id', id, 'name', name, 'rule', rule) ORDER BY position) AS list
         FROM scaling_policies GROUP BY group_id`,
      ),
      this.db.query<{ groupId: string; memories: StoredHistories }>(
        'SELECT group_id AS "groupId", memories FROM autoscaler_states',
      ),
    ]);
    const manifestOf = byGroup(manifests);
    const policiesOf = byGroup(policies);
    const stateOf = byGroup(states);
    return groups.map((group) => {
      const { id } = group;
      return scaleTargetOf(
        group,
        manifestOf.get(id),
        policiesOf.get(id)?.list,
        stateOf.get(id)?.memories,
      );
    });
  }
}

const byGroup = <Row extends { groupId: string }>(rows: Row[]) =>
  new Map(rows.map((row) => [row.groupId, row]));
