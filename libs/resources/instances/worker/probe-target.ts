import type { ProbeTarget } from '#drivers';
import type { ReadinessCheck } from '../instance.entity.js';

export const probeTargetOf = (
  { type, port, path }: ReadinessCheck,
  address: string,
): ProbeTarget => ({
  address,
  port,
  path: type === 'http' ? path : undefined,
});
