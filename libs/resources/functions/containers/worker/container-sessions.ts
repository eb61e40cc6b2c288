import { Injectable } from '@nestjs/common';
import { Containers, FunctionContainers, FunctionSession, nameOf } from '#drivers';
import { currentContext, Database, isDatabaseOutage, log, messageOf, Outage } from '#platform';
import { Ledger, sanitizeReason } from '#reconcile';
import type { Run } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { FUNCTION } from '../../function.entity.js';
import { FunctionsStore } from '../../functions.store.js';
import { failure, InvocationFinisher } from '../../invocations/invocation-finisher.js';
import { outOfMemoryReason } from '../../invocations/worker/invocation-outcome.js';
import { FunctionContainer } from '../container.entity.js';
import { AssignmentsStore } from './assignments.store.js';
import { ContainerEnvironment } from './container-environment.js';
import { ContainerStarter, ownerOf } from './container-starter.js';

const START_RETRY_SECONDS = 10;

/** Opens a session with a container's supervisor, and records whether a new container started. */
@Injectable()
export class ContainerSessions {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: KnownHosts,
    private readonly containers: Containers,
    private readonly driver: FunctionContainers,
    private readonly starter: ContainerStarter,
    private readonly functions: FunctionsStore,
    private readonly assignments: AssignmentsStore,
    private readonly finisher: InvocationFinisher,
  ) {}

  private get rows() {
    return this.db.unscoped(FunctionContainer);
  }

  /**
   * Resolves to a session, to what the container waits for, or to undefined if the container is no
   * longer needed or has failed to start.
   */
  async start(container: FunctionContainer, environment: ContainerEnvironment, run: Run) {
    const { isDeleted, isOutdated, hasWork } = await this.assignments.functionStateOf(container);
    if (isDeleted || isOutdated || !hasWork || this.hosts.isDraining(container.hostId))
      return undefined;

    let session: FunctionSession | string;
    try {
      await environment.read();
      session = await this.starter.start(container);
    } catch (err) {
      currentContext().signal?.throwIfAborted();
      if (err instanceof Outage || isDatabaseOutage(err)) throw err;
      log.warn({ err, function_id: container.functionId }, "a function's container did not start");
      await run.write(() => this.recordFailedStart(container, sanitizeReason(messageOf(err))));
      return undefined;
    }
    if (typeof session === 'string') return session;

    try {
      await run.write(() => this.recordReady(container));
      return session;
    } catch (error) {
      session.close();
      throw error;
    }
  }

  /** For a container that an earlier run started. Resolves to undefined if it no longer runs. */
  async reattach(container: FunctionContainer, run: Run): Promise<FunctionSession | undefined> {
    const state = await this.containers.inspect(nameOf(ownerOf(container)));
    if (state?.phase === 'running') return this.driver.attach(state.id);
    if (state?.exit.outOfMemory) {
      const outcome = failure(outOfMemoryReason(container.memoryMb));
      await run.write(() => this.finisher.finish(container.id, outcome));
    }
    return undefined;
  }

  private async recordReady({ id, functionId }: FunctionContainer): Promise<void> {
    await this.functions.clearStartFailure(functionId);
    await this.rows.update(id, { phase: 'ready' });
    this.ledger.remindAfterCommit(FUNCTION, [functionId]);
  }

  /** Asynchronous invocations wait for a later try. Synchronous ones are rejected now. */
  private async recordFailedStart(container: FunctionContainer, reason: string): Promise<void> {
    const { id, functionId, revision } = container;
    const isCurrent = await this.functions.recordStartFailure(
      container,
      reason,
      START_RETRY_SECONDS,
    );
    await this.rows.update(id, { phase: 'retiring' });
    const hasAnother = await this.rows.existsBy({ functionId, revision, phase: 'ready' });
    if (isCurrent && !hasAnother) await this.finisher.rejectWaiting(functionId, reason);
  }
}
