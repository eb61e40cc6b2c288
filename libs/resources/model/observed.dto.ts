import { EXAMPLE_TIME, Out } from '#platform';

const HEALTHS = ['healthy', 'progressing', 'degraded', 'failed', 'stopped', 'unknown'] as const;
export type ResourceHealth = (typeof HEALTHS)[number];

export class ObservedDto {
  @Out(
    '`degraded` runs, but not as it should. `failed` does not serve. `unknown` has not been observed lately.',
    'healthy',
    { enum: HEALTHS },
  )
  health!: ResourceHealth;
  @Out('Why it has this health. Usually empty while it is healthy.', '') reason!: string;
  @Out('When this was last known to be true.', EXAMPLE_TIME) at!: Date;
  @Out('A worker has acted on every request, and nothing is under way. Wait on this.', true)
  settled!: boolean;
  @Out('Why the last change could not be carried out, even if it still serves.', 'No such image.', {
    optional: true,
  })
  error?: string;
}

/** The response field `observed`. */
export const Observed = () => Out('Its health, in the same words for every kind.', ObservedDto);
