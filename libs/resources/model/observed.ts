import { SECOND_MS } from '#platform';
import { ObservedDto } from './observed.dto.js';
import type { ResourceHealth } from './observed.dto.js';
import { Provisioned } from './provisioned.entity.js';

// From what a row says of itself to the `observed` of an answer. All of it is pure.

/** The leader checks every host every 2 s. These allow for a new leader, and for one missed check. */
const WORKERS_SILENT_AFTER_MS = 15 * SECOND_MS;
const HOST_SILENT_AFTER_MS = 3 * SECOND_MS;
/** A look that is this late may be for a change that the row does not show. */
const OVERDUE_AFTER_MS = 5 * SECOND_MS;

const NO_WORKER = 'No worker has reported lately, so nothing is being observed.';
const HOST_SILENT = "Its host's Docker engine is not answering.";
const OVERDUE = 'It is due for a check, and the workers are too busy to make it.';

/** What one kind of resource makes of its own columns. */
export interface Assessment {
  health: ResourceHealth;
  reason?: string | null;
  /** As in `ObservedDto`. */
  error?: string;
}

interface Finding extends Assessment {
  settled: boolean;
}

type Dated = Pick<Provisioned, 'createdAt' | 'updatedAt' | 'freshness'>;

const isServing = (health: ResourceHealth) => health === 'healthy' || health === 'degraded';

export function observe(row: Provisioned, assessment: Assessment): ObservedDto {
  return withFreshness(row, withRequests(row, assessment));
}

/**
 * For what has no generations, such as a host or a pipeline's run. The result of work that has
 * finished never goes stale.
 */
export function observeUnversioned(
  row: Dated & { finishedAt?: Date | null },
  assessment: Assessment,
): ObservedDto {
  const dated = row.finishedAt ? { ...row, freshness: undefined } : row;
  return withFreshness(dated, { ...assessment, settled: assessment.health !== 'progressing' });
}

/** Adds what is the same for every kind: deletion, failing work, and requests that are pending. */
function withRequests(row: Provisioned, { health, reason, error }: Assessment): Finding {
  const { deletedAt, workError, statusReason } = row;
  if (workError) {
    const isDown = Boolean(deletedAt) || !isServing(health);
    return {
      health: isDown ? 'failed' : 'degraded',
      reason: (health === 'failed' ? reason : undefined) ?? workError,
      error: workError,
      settled: true,
    };
  }
  if (deletedAt) {
    return {
      health: 'progressing',
      reason: statusReason ?? 'It is being deleted.',
      settled: false,
    };
  }
  if (row.settledGeneration >= row.generation) {
    return { health, reason, error, settled: health !== 'progressing' };
  }
  return health === 'healthy' || health === 'stopped'
    ? { health: 'progressing', reason: 'A change is being carried out.', settled: false }
    : { health, reason, settled: false };
}

function withFreshness({ freshness, createdAt, updatedAt }: Dated, finding: Finding): ObservedDto {
  const answer = (at: Date, whyUnknown?: string): ObservedDto => ({
    health: whyUnknown ? 'unknown' : finding.health,
    reason: whyUnknown ?? finding.reason ?? '',
    at,
    settled: finding.settled,
    error: finding.error,
  });
  if (freshness === undefined) return answer(updatedAt);
  if (freshness === null) return answer(updatedAt, NO_WORKER);

  const { nowMs, checkedMs, answeredMs, dueMs } = freshness;
  const at = new Date(Math.max(answeredMs ?? 0, createdAt.getTime()));
  if (nowMs - checkedMs > WORKERS_SILENT_AFTER_MS) return answer(at, NO_WORKER);
  // A failure, such as that of a lost host, says more than the silence does.
  if (checkedMs - (answeredMs ?? 0) > HOST_SILENT_AFTER_MS && finding.health !== 'failed') {
    return answer(at, HOST_SILENT);
  }
  if (isServing(finding.health) && dueMs !== null && nowMs - dueMs > OVERDUE_AFTER_MS) {
    return answer(new Date(dueMs), OVERDUE);
  }
  return answer(at);
}
