import type { Assessment } from '#resources/model';
import { hasFreshReading, LoadBalancer } from './load-balancer.entity.js';

export function healthOf(lb: LoadBalancer): Assessment {
  const { status, statusReason: reason } = lb;
  if (status !== 'ACTIVE') return { health: status === 'ERROR' ? 'failed' : 'progressing', reason };
  if (!hasFreshReading(lb)) {
    return { health: 'unknown', reason: reason ?? 'Its HAProxy has not answered lately.' };
  }
  return healthOfTargets(lb);
}

function healthOfTargets(lb: LoadBalancer): Assessment {
  const { healthy = 0, unhealthy = 0, unknown = 0 } = lb.targetCounts;
  if (healthy > 0) {
    if (unhealthy === 0) return { health: 'healthy' };
    const total = healthy + unhealthy + unknown;
    return { health: 'degraded', reason: `Unhealthy targets: ${unhealthy} of ${total}.` };
  }
  if (unknown > 0) return { health: 'progressing', reason: 'Its targets are being checked.' };
  if (unhealthy > 0) {
    return { health: 'degraded', reason: `It has no healthy target. Unhealthy: ${unhealthy}.` };
  }
  // The scaling group behind the balancer has scaled to zero, and starts a member for the next
  // client.
  if (lb.holdSeconds > 0) return { health: 'healthy' };
  return { health: 'degraded', reason: 'It has no healthy target, since it has no targets.' };
}
