import { Injectable } from '@nestjs/common';
import { ApiError, Database, onBehalfOf, PubSub } from '#platform';
import { again, done, gone } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Blobs } from '#resources/blobs';
import { ResourceReconciler } from '#resources/model';
import { ContainersStore } from '../containers/containers.store.js';
import { ContainerCreator } from '../containers/worker/container-creator.js';
import { capacityNeededTopic } from '../containers/worker/container-waiters.js';
import { CloudFunction, FUNCTION } from '../function.entity.js';
import { FunctionsStore } from '../functions.store.js';
import { InvocationFinisher } from '../invocations/invocation-finisher.js';
import { InvocationsStore } from '../invocations/invocations.store.js';

/** The time that the tenant's idle containers get to free their quota and capacity. */
const CAPACITY_WAIT_SECONDS = 5;
const DELETED_AT_ONCE = 2000;
const RECHECK_MS = 100;

/**
 * Adds the containers that a function's invocations need. Each container's own reconciler removes
 * it.
 */
@Injectable()
export class FunctionReconciler extends ResourceReconciler<CloudFunction> {
  readonly kind = FUNCTION;
  protected readonly entity = CloudFunction;

  constructor(
    private readonly db: Database,
    private readonly pubSub: PubSub,
    private readonly blobs: Blobs,
    private readonly functions: FunctionsStore,
    private readonly invocations: InvocationsStore,
    private readonly containers: ContainersStore,
    private readonly creator: ContainerCreator,
    private readonly finisher: InvocationFinisher,
  ) {
    super();
  }

  protected async converge(fn: CloudFunction, run: Run): Promise<Outcome> {
    if (!(await this.needsContainer(fn))) {
      // The reason of a failed start, which sets `retryAt`, stays until a start succeeds.
      if (fn.statusReason && !fn.retryAt)
        await run.write(() => this.functions.clearStaleReason(fn.id));
      return done();
    }
    try {
      const create = () => onBehalfOf(fn, `function ${fn.id}`, () => this.creator.create(fn));
      return (await run.write(create)) ? done(0) : done();
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      await run.write(() => this.handleRefusal(fn, error));
      return done();
    }
  }

  protected async tearDown(fn: CloudFunction, run: Run): Promise<Outcome> {
    if (await this.containers.anyOf(fn))
      return again(RECHECK_MS, 'Its containers are being removed.');
    const deleteBatch = () => this.finisher.deleteBatch(fn.id, DELETED_AT_ONCE);
    while ((await run.write(deleteBatch)) === DELETED_AT_ONCE);
    return gone(() => this.blobs.release([fn.code]));
  }

  private async needsContainer(fn: CloudFunction): Promise<boolean> {
    const load = await this.invocations.loadOf(fn);
    return load.unfinished > load.containers && this.containers.mayAddOne(fn, load);
  }

  /**
   * A function that has a container carries on with that one. `WaitingInvocationsTask` brings the
   * next try.
   */
  private async handleRefusal(fn: CloudFunction, refusal: ApiError): Promise<void> {
    const { message: reason, type, details } = refusal;
    await this.showSetback(fn, { reason, isFailure: false });
    // Removing idle containers cannot help if one container alone is over the limit.
    const isOverLimitAlone = Number(details?.requested ?? 0) > Number(details?.limit ?? 0);
    if (type.endsWith('_EXCEEDED') && !isOverLimitAlone) {
      this.db.afterCommit(() => this.pubSub.publish(capacityNeededTopic(fn.tenantId)));
    }
    if (await this.containers.anyOf(fn)) return;
    await this.finisher.rejectWaiting(fn.id, reason, CAPACITY_WAIT_SECONDS);
  }
}
