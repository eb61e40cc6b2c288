import { ApiError, invalidField } from '#platform';

interface Bounds {
  min: number;
  max: number;
  count?: number;
}

/** @param given is the request, which decides which field an error names. */
export function assertBounds(
  { min, max, count }: Bounds,
  given: { volumes: object[]; max_instances?: number },
): void {
  if (min > max) {
    throw given.max_instances === undefined
      ? invalidField('min_instances', `must be at most max_instances (${max}), not ${min}`)
      : invalidField('max_instances', `must be at least min_instances (${min}), not ${max}`);
  }
  if (count !== undefined && (count < min || count > max)) {
    const fault = `must be from min_instances (${min}) to max_instances (${max}), not ${count}`;
    throw invalidField('desired_count', fault);
  }
  if (given.volumes.length > 0 && max > 1) {
    throw invalidField('volumes', `can have one holder, so the maximum must be 1, not ${max}`);
  }
}

/** Checks only the quota's limit. Other usage varies, so a shortage shows later as a condition. */
export function assertWithinQuota(
  requested: number,
  { maxInstances: limit }: { maxInstances: number },
) {
  if (requested <= limit) return;
  const message = `This tenant's quota is ${limit} instances, and this may need ${requested}. Ask for fewer, or ask an operator to raise max_instances.`;
  throw new ApiError('QUOTA_EXCEEDED', message, { quota: 'max_instances', limit, requested });
}
