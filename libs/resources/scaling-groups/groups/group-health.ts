import type { Assessment } from '#resources/model';
import { ScalingGroup } from './group.entity.js';
import type { GroupCondition } from './group.entity.js';

/** These mean that the template or the count that was asked for cannot be had. */
const FAILURES: GroupCondition['type'][] = [
  'RolloutHalted',
  'LaunchFailing',
  'QuotaExceeded',
  'CapacityExceeded',
];

export function healthOf(group: ScalingGroup): Assessment {
  const { conditions, statusReason: reason, readyCount, unreadyCount, desiredCount } = group;
  if (conditions.length === 0 && unreadyCount === 0) {
    return { health: group.isConverged ? 'healthy' : 'progressing', reason };
  }
  const error = conditions.find(({ type }) => FAILURES.includes(type))?.message;
  const isDown = error !== undefined && readyCount === 0 && desiredCount > 0;
  return { health: isDown ? 'failed' : 'degraded', reason, error };
}
