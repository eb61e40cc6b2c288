import type { Assessment } from '#resources/model';
import { Instance } from './instance.entity.js';

/** From this many restarts on, a container is reported to be in a crash loop. */
export const CRASH_LOOP_RESTARTS = 3;

export function healthOf(instance: Instance): Assessment {
  const { status, statusReason: reason, restarts, isReady, isWarmingUp } = instance;
  switch (status) {
    case 'ERROR':
      return { health: 'failed', reason };
    case 'STARTING':
      return { health: restarts >= CRASH_LOOP_RESTARTS ? 'failed' : 'progressing', reason };
    case 'RUNNING':
      if (isWarmingUp) return { health: 'progressing', reason };
      // A running instance has a reason only for a recent restart, or for something that it lacks.
      return { health: isReady && !reason ? 'healthy' : 'degraded', reason };
    default:
      return { health: 'stopped', reason };
  }
}
