import { Injectable } from '@nestjs/common';
import { Containers, FunctionContainers, nameOf } from '#drivers';
import type { FunctionSession } from '#drivers';
import {
  currentContext,
  Database,
  isDatabaseOutage,
  log,
  messageOf,
  onHost,
  Outage,
} from '#platform';
import { again, done, gone, Ledger, Reconciler, sanitizeReason } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { SecretValues } from '#resources/secrets';
import { FUNCTION_CONTAINER, FunctionContainer } from '../container.entity.js';
import { Endings, failure } from '../../invocations/invocation-finisher.js';
import { FUNCTION } from '../../function.entity.js';
import { Assignments } from './assignments.store.js';
import { Environment } from './container-environment.js';
import { Shifts } from './invocation-runner.js';
import { ownerOf, Starter } from './container-starter.js';
import { limitReason } from '../../invocations/worker/invocation-outcome.js';

const SOON_MS = 100;
const RETRY_SECONDS = 10;
/** After so many errors in a row a container is given up, well before it would be a dead letter. */
const MAX_FAILURES = 3;

/**
 * One run lasts as long as the container, with a stream attached to it. If the worker dies, the
 * container goes on, and the next run attaches anew and asks for the same call again.
 */
@Injectable()
export class ContainerReconciler extends Reconciler {
  readonly kind = FUNCTION_CONTAINER;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly containers: Containers,
    private readonly driver: FunctionContainers,
    private readonly starter: Starter,
    private readonly shifts: Shifts,
    private readonly assignments: Assignments,
    private readonly endings: Endings,
    private readonly hosts: KnownHosts,
    private readonly secrets: SecretValues,
  ) {
    super();
  }

  private get rows() {
    return this.db.unscoped(FunctionContainer);
  }

  async reconcile(run: Run): Promise<Outcome> {
    const container = await this.rows.findOneByOrFail({ id: run.id });
    const { isLost } = await this.hosts.availabilityOf(container.hostId);
    return onHost(container.hostId, () =>
      isLost ? this.retire(container, run) : this.serve(container, run),
    );
  }

  private async serve(container: FunctionContainer, run: Run): Promise<Outcome> {
    const environment = new Environment(container, this.secrets);
    let session: FunctionSession | string | undefined;
    if (container.phase === 'starting') session = await this.start(container, environment, run);
    else if (container.phase === 'ready' && run.failures < MAX_FAILURES) {
      session = await this.adopt(container, run);
    }
    if (typeof session === 'string') return again(SOON_MS, session);

    if (session) {
      const open = session;
      const shift = this.shifts.work({ run, container, session, environment });
      if ((await shift.finally(() => open.close())) === 'detached') {
        currentContext().signal?.throwIfAborted();
        return done(SOON_MS);
      }
    }
    return this.retire(container, run);
  }

  override async explain(id: string, { reason }: Setback): Promise<void> {
    await this.db.query(
      `UPDATE functions SET status_reason = $2 WHERE status_reason IS DISTINCT FROM $2
       AND id = (SELECT function_id FROM function_containers WHERE id = $1)`,
      [id, reason],
    );
  }

  /** Undefined if it is no longer wanted, or cannot be had. */
  private async start(container: FunctionContainer, environment: Environment, run: Run) {
    const { isDeleted, isOutdated, hasWork } = await this.assignments.outlookOf(container);
    if (isDeleted || isOutdated || !hasWork) return undefined;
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

  /** Undefined if the container is lost. */
  private async adopt(container: FunctionContainer, run: Run) {
    const state = await this.containers.inspect(nameOf(ownerOf(container)));
    if (state?.phase === 'running') return this.driver.attach(state.id);
    if (state?.exit.outOfMemory) {
      const reason = limitReason('memory', { ...container, timeoutSeconds: 0, secrets: [] });
      await run.write(() => this.endings.finish(container.id, failure(reason)));
    }
    return undefined;
  }

  private async recordReady({ id, functionId }: FunctionContainer): Promise<void> {
    await this.db.query(
      'UPDATE functions SET status_reason = NULL, retry_at = NULL WHERE id = $1 AND status_reason IS NOT NULL',
      [functionId],
    );
    await this.rows.update(id, { phase: 'ready' });
    this.ledger.remindAfterCommit(FUNCTION, [functionId]);
  }

  /** Asynchronous invocations wait for a later try. Synchronous ones are told now. */
  private async recordFailedStart({ id, functionId, revision }: FunctionContainer, why: string) {
    const current = await this.db.query(
      `UPDATE functions SET status_reason = $3, retry_at = now() + $4 * interval '1 second'
       WHERE id = $1 AND revision = $2 RETURNING 1`,
      [functionId, revision, why, RETRY_SECONDS],
    );
    await this.rows.update(id, { phase: 'retiring' });
    const hasAnother = await this.rows.existsBy({ functionId, revision, phase: 'ready' });
    if (current.length > 0 && !hasAnother) await this.endings.rejectWaiting(functionId, why);
  }

  /** Its invocation and its place are let go only once the container is seen to be gone. */
  private async retire(container: FunctionContainer, run: Run): Promise<Outcome> {
    const { id, functionId } = container;
    await run.write(() => this.rows.update(id, { phase: 'retiring' }));
    if (!(await this.containers.removeAllOf(id))) {
      return again(SOON_MS, 'One of its containers is being removed.');
    }
    return gone(async () => {
      const { isDeleted } = await this.assignments.outlookOf(container);
      await this.assignments.release(container, isDeleted);
      await this.rows.delete(id);
      this.ledger.remindAfterCommit(FUNCTION, [functionId]);
    });
  }
}
