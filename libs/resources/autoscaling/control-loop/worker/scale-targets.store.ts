import { Injectable } from '@nestjs/common';
import { Database, quote } from '#platform';
import { Rosters } from '#resources/scaling-groups';
import type { Roster } from '#resources/scaling-groups';
import { keyOf, metricsOf, sourceOf } from '#scaling';
import type { StoredHistories, NamedRecommender, Source } from '#scaling';
import { MANIFEST_SEAT } from '../../manifests/autoscaler.entity.js';
import type { Autoscaler } from '../../manifests/autoscaler.entity.js';
import { voterOf } from '../../policies/policy-rules.js';
import type { Schedule, ScalingPolicy } from '../../policies/policy.entity.js';

type Manifest = Pick<Autoscaler, 'groupId' | 'spec' | 'isPredictive' | 'queries'>;
type Policy = Pick<ScalingPolicy, 'id' | 'groupId' | 'name' | 'rule'>;

export type Watched = Source & { key: string };

/** A group, with all that has a say in its size. */
export interface Subject {
  group: Roster;
  manifest?: Manifest;
  /** The manifest's comes first. */
  seats: NamedRecommender[];
  schedules: (Schedule & Pick<Policy, 'id' | 'name'>)[];
  /** What its seats watch. */
  sources: Watched[];
  memories: StoredHistories;
}

function subjectOf(
  group: Roster,
  manifest: Manifest | undefined,
  policies: Policy[],
  memories: StoredHistories = {},
): Subject {
  const seats: NamedRecommender[] = [];
  const schedules: Subject['schedules'] = [];
  if (manifest)
    seats.push({ id: MANIFEST_SEAT, recommender: { is: 'manifest', ...manifest.spec } });
  for (const { id, name, rule } of policies) {
    if (rule.type === 'schedule') schedules.push({ ...rule, id, name });
    else seats.push({ id, title: `Policy ${quote(name)}`, recommender: voterOf(rule) });
  }
  const sources = seats.flatMap(({ recommender }) => metricsOf(recommender).map(sourceOf));
  return {
    group,
    manifest,
    seats,
    schedules,
    memories,
    sources: sources.map((it) => ({ ...it, key: keyOf(it) })),
  };
}

@Injectable()
export class Subjects {
  constructor(
    private readonly db: Database,
    private readonly rosters: Rosters,
  ) {}

  /** Groups are read first, so that a later change to their rules shows as a newer `version`. */
  async all(): Promise<Subject[]> {
    const groups = await this.rosters.all();
    if (groups.length === 0) return [];
    const [manifests, policies, states] = await Promise.all([
      this.db.query<Manifest>(
        'SELECT group_id AS "groupId", spec, is_predictive AS "isPredictive", queries FROM autoscalers',
      ),
      this.db.query<{ groupId: string; list: Policy[] }>(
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
      return subjectOf(
        group,
        manifestOf.get(id),
        policiesOf.get(id)?.list ?? [],
        stateOf.get(id)?.memories,
      );
    });
  }
}

const byGroup = <Row extends { groupId: string }>(rows: Row[]) =>
  new Map(rows.map((row) => [row.groupId, row]));
