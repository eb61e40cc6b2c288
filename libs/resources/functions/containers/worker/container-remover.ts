import { Injectable } from '@nestjs/common';
import { Containers } from '#drivers';
import { Database } from '#platform';
import { again, gone, Ledger } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { FUNCTION } from '../../function.entity.js';
import { failure, InvocationFinisher } from '../../invocations/invocation-finisher.js';
import { FunctionContainer } from '../container.entity.js';
import { AssignmentsStore } from './assignments.store.js';

const RECHECK_MS = 100;
const LOST = 'Its container was lost while it ran';

@Injectable()
export class ContainerRemover {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly containers: Containers,
    private readonly assignments: AssignmentsStore,
    private readonly finisher: InvocationFinisher,
  ) {}

  private get rows() {
    return this.db.unscoped(FunctionContainer);
  }

  /**
   * The container's invocation and quota are released only once the container is seen to be gone.
   */
  async remove(container: FunctionContainer, run: Run): Promise<Outcome> {
    const { id, functionId } = container;
    await run.write(() => this.rows.update(id, { phase: 'retiring' }));
    if (!(await this.containers.removeAllOf(id))) {
      return again(RECHECK_MS, 'One of its containers is being removed.');
    }
    return gone(async () => {
      await this.releaseInvocation(container);
      await this.rows.delete(id);
      this.ledger.remindAfterCommit(FUNCTION, [functionId]);
    });
  }

  /** An invocation that the container did not answer waits again if it may, and otherwise fails. */
  private async releaseInvocation(container: FunctionContainer): Promise<void> {
    const { isDeleted } = await this.assignments.functionStateOf(container);
    await this.assignments.requeue(container, `${LOST}, so it is run again.`, isDeleted);
    await this.finisher.finish(
      container.id,
      failure(`${LOST}: outcome unknown. It is not run again.`),
    );
  }
}
