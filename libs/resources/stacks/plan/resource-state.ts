// What a resource's response says of how it is doing.
import type { ObservedDto } from '#resources/model';
import type { Fields } from '../file/entry.js';

/** The resource's status, why it is not healthy, and what a failed member last printed. */
export function describeState({ status, observed, last_output: output }: Fields): string {
  const { reason, error } = (observed ?? {}) as Partial<ObservedDto>;
  const why = error && !reason?.includes(error) ? error : reason;
  return [[status, why].filter(Boolean).join('. '), output].filter(Boolean).join('\n');
}

export function hasFailed({ observed }: Fields): boolean {
  const { health, error } = (observed ?? {}) as Partial<ObservedDto>;
  return health === 'failed' || error !== undefined;
}

export const hasCondition = ({ conditions }: Fields, type: string): boolean =>
  (conditions as Fields[] | undefined)?.some((it) => it.type === type) ?? false;

/** A database whose upgrade has failed is whole, once its entry names its old version again. */
const runsAsBefore = ({ status, upgrade_error: error }: Fields) =>
  status === 'RUNNING' && error !== undefined;

/** A resource that matches its entry and has failed is no success. */
export const failureOfUnchanged = (kind: string, resource?: Fields) =>
  resource && hasFailed(resource) && !runsAsBefore(resource)
    ? ({
        status: 'FAILED',
        reason: `This ${kind} is as the file says, and is ${describeState(resource)}`,
      } as const)
    : undefined;
