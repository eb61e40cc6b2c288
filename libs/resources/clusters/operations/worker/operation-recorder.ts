import { Injectable } from '@nestjs/common';
import { sanitizeReason } from '#reconcile';
import { Cluster } from '../../cluster/cluster.entity.js';
import type { Operation } from '../../cluster/cluster.entity.js';
import type { ClusterContext } from '../../cluster/worker/cluster-context.js';
import { ClusterRecorder } from '../../cluster/worker/cluster-recorder.js';
import type { InTransaction } from '../../cluster/worker/cluster-recorder.js';

export interface FailureOptions {
  inTransaction?: InTransaction;
  /** The operation that starts in place of the failed one. */
  next?: Operation;
}

/** Ends a cluster's operation, together with its event. */
@Injectable()
export class OperationRecorder {
  constructor(private readonly recorder: ClusterRecorder) {}

  succeed(
    context: ClusterContext,
    event: string,
    changes: Partial<Cluster> = {},
    details: object = {},
  ): Promise<void> {
    return this.recorder.updateCluster(context, { operation: null, ...changes }, () =>
      this.recorder.recordEvent(context, event, details),
    );
  }

  fail(
    context: ClusterContext,
    { kind }: Operation,
    reason: string,
    { inTransaction, next }: FailureOptions = {},
  ): Promise<void> {
    const lastError = sanitizeReason(reason);
    return this.recorder.updateCluster(
      context,
      { operation: next ?? null, lastError },
      async () => {
        await inTransaction?.();
        await this.recorder.recordEvent(context, `${kind}_failed`, { reason: lastError });
      },
    );
  }
}
