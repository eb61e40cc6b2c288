/** What a `status` comes to, for any kind of resource. */
export type Standing = 'good' | 'idle' | 'changing' | 'bad';

const STATUSES: Record<Exclude<Standing, 'good'>, string[]> = {
  changing: [
    'creating',
    'starting',
    'updating',
    'deleting',
    'draining',
    'queued',
    'pending',
    'provisioning',
    'upgrading',
    'repairing',
    'joining',
    'scaling',
    'leaving',
    'unknown',
  ],
  bad: ['error', 'failed', 'unavailable', 'lost', 'dead', 'unhealthy', 'unready', 'degraded'],
  idle: ['stopped', 'paused', 'canceled', 'skipped', 'deleted', 'inactive', 'suspended'],
};

/** @deprecated It guesses from a word, and takes one that it does not know for good. Use `observed`. */
export function standingOf(status: string): Standing {
  const found = Object.entries(STATUSES).find(([, some]) => some.includes(status.toLowerCase()));
  return (found?.[0] ?? 'good') as Standing;
}
