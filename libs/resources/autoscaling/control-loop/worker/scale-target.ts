import { quote } from '#platform';
import type { GroupSnapshot } from '#resources/scaling-groups';
import { keyOf, metricsOf, sourceOf } from '#scaling';
import type { NamedRecommender, Source, StoredHistories } from '#scaling';
import { Autoscaler, MANIFEST_RECOMMENDER_ID } from '../../manifests/autoscaler.entity.js';
import { recommenderOf } from '../../policies/policy-rules.js';
import { ScalingPolicy } from '../../policies/policy.entity.js';
import type { Schedule } from '../../policies/policy.entity.js';

export type StoredManifest = Pick<Autoscaler, 'groupId' | 'spec' | 'isPredictive' | 'queries'>;
export type StoredPolicy = Pick<ScalingPolicy, 'id' | 'name' | 'rule'>;
export type WatchedSource = Source & { key: string };

/** A group, with everything that decides its size. */
export interface ScaleTarget {
  group: GroupSnapshot;
  manifest?: StoredManifest;
  /** One for the manifest, which comes first, and one for each policy that watches a metric. */
  recommenders: NamedRecommender[];
  schedules: (Schedule & Pick<StoredPolicy, 'id' | 'name'>)[];
  /** The metrics that the recommenders watch. */
  sources: WatchedSource[];
  memories: StoredHistories;
}

export function scaleTargetOf(
  group: GroupSnapshot,
  manifest?: StoredManifest,
  policies: StoredPolicy[] = [],
  memories: StoredHistories = {},
): ScaleTarget {
  const recommenders: NamedRecommender[] = [];
  const schedules: ScaleTarget['schedules'] = [];
  if (manifest) {
    recommenders.push({
      id: MANIFEST_RECOMMENDER_ID,
      recommender: { is: 'manifest', ...manifest.spec },
    });
  }
  for (const { id, name, rule } of policies) {
    if (rule.type === 'schedule') schedules.push({ ...rule, id, name });
    else
      recommenders.push({ id, title: `Policy ${quote(name)}`, recommender: recommenderOf(rule) });
  }
  const sources = recommenders
    .flatMap(({ recommender }) => metricsOf(recommender).map(sourceOf))
    .map((source) => ({ ...source, key: keyOf(source) }));
  return { group, manifest, recommenders, schedules, memories, sources };
}
