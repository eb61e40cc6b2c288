import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { sanitizeReason } from '#reconcile';
import type { Completion } from '../../runs/run.entity.js';
import { Step } from '../step.entity.js';
import type { RunContext } from '../../runs/worker/run-context.js';

/**
 * Writes a step's row in a fenced transaction, and then applies the change to the step in memory.
 */
@Injectable()
export class StepRecorder {
  constructor(private readonly db: Database) {}

  /** @param inTransaction commits together with the changes. */
  update(
    context: RunContext,
    step: Step,
    changes: Partial<Step>,
    inTransaction?: () => Promise<unknown>,
  ): Promise<void> {
    return this.updateWith(context, step, async () => {
      await inTransaction?.();
      return changes;
    });
  }

  /** Writes what `work` resolves to, in the same transaction. */
  async updateWith(
    { ledgerRun }: RunContext,
    step: Step,
    work: () => Promise<Partial<Step>>,
  ): Promise<void> {
    const written = await ledgerRun.write(async () => {
      const changes = await work();
      await this.db.unscoped(Step).update(step.id, changes);
      return changes;
    });
    Object.assign(step, written);
  }

  async setReason(context: RunContext, step: Step, reason: string): Promise<void> {
    const statusReason = sanitizeReason(reason);
    if (statusReason !== step.statusReason) await this.update(context, step, { statusReason });
  }

  end(context: RunContext, step: Step, completion: Completion): Promise<void> {
    return this.update(context, step, endedFieldsOf(completion));
  }

  skip(context: RunContext, step: Step): Promise<void> {
    return this.update(context, step, { status: 'SKIPPED', statusReason: null });
  }
}

export const endedFieldsOf = ({ status, reason }: Completion) => ({
  status,
  statusReason: reason && sanitizeReason(reason),
  finishedAt: new Date(),
});
