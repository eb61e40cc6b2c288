import type { Assessment } from '#resources/model';
import { ScalingGroup } from './group.entity.js';
import type { Obstacle } from './group.entity.js';

/** These mean that the template or the count that was asked for cannot be had. */
const FAILURES: Obstacle['type'][] = [
  'RolloutHalted',
  'LaunchFailing',
  'QuotaExceeded',
  'CapacityExceeded',
];

export function healthOf(group: ScalingGroup): Assessment {
  const { obstacles, statusReason: reason, readyCount, unreadyCount, desiredCount } = group;
  if (obstacles.length === 0 && unreadyCount === 0) {
    return { health: group.isConverged ? 'healthy' : 'progressing', reason };
  }
  const error = obstacles.find(({ type }) => FAILURES.includes(type))?.message;
  const isDown = error !== undefined && readyCount === 0 && desiredCount > 0;
  return { health: isDown ? 'failed' : 'degraded', reason, error };
}
