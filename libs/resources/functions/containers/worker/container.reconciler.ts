import { Injectable } from '@nestjs/common';
import { currentContext, Database, onHost } from '#platform';
import { again, done, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { SecretValues } from '#resources/secrets';
import { FunctionsStore } from '../../functions.store.js';
import { FUNCTION_CONTAINER, FunctionContainer } from '../container.entity.js';
import { ContainerEnvironment } from './container-environment.js';
import { ContainerRemover } from './container-remover.js';
import { ContainerSessions } from './container-sessions.js';
import { InvocationRunner } from './invocation-runner.js';

const RECHECK_MS = 100;
/**
 * After this many errors in a row a container is removed, well before it would be a dead letter.
 */
const MAX_FAILURES = 3;

/**
 * One run lasts as long as the container, with a stream attached to the container's supervisor. If
 * the worker dies, the container keeps running, and the next run attaches again and repeats the call.
 */
@Injectable()
export class ContainerReconciler extends Reconciler {
  readonly kind = FUNCTION_CONTAINER;

  constructor(
    private readonly db: Database,
    private readonly hosts: KnownHosts,
    private readonly secrets: SecretValues,
    private readonly functions: FunctionsStore,
    private readonly sessions: ContainerSessions,
    private readonly runner: InvocationRunner,
    private readonly remover: ContainerRemover,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const container = await this.db.unscoped(FunctionContainer).findOneByOrFail({ id: run.id });
    const { isLost } = await this.hosts.availabilityOf(container.hostId);
    return onHost(container.hostId, () =>
      isLost ? this.remover.remove(container, run) : this.serve(container, run),
    );
  }

  override async explain(id: string, { reason }: Setback): Promise<void> {
    await this.functions.setReasonByContainer(id, reason);
  }

  private async serve(container: FunctionContainer, run: Run): Promise<Outcome> {
    const environment = new ContainerEnvironment(container, this.secrets);
    const session = await this.openSession(container, environment, run);
    if (typeof session === 'string') return again(RECHECK_MS, session);
    if (session) {
      const serving = this.runner.serve({ run, container, session, environment });
      if ((await serving.finally(() => session.close())) === 'detached') {
        currentContext().signal?.throwIfAborted();
        return done(RECHECK_MS);
      }
    }
    return this.remover.remove(container, run);
  }

  /**
   * Resolves to a session, to what the container waits for, or to undefined if it is to be removed.
   */
  private async openSession(
    container: FunctionContainer,
    environment: ContainerEnvironment,
    run: Run,
  ) {
    if (container.phase === 'starting') return this.sessions.start(container, environment, run);
    const isUsable = container.phase === 'ready' && run.failures < MAX_FAILURES;
    return isUsable ? this.sessions.reattach(container, run) : undefined;
  }
}
