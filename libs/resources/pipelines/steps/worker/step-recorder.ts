import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { sanitizeReason } from '#reconcile';
import type { Ending } from '../../runs/run.entity.js';
import { Step } from '../step.entity.js';
import type { Scene } from '../../runs/worker/run-context.js';

/** The fenced writes to a step's row. */
@Injectable()
export class StepRecords {
  constructor(private readonly db: Database) {}

  /** @param alongside commits together with it. */
  note(
    scene: Scene,
    step: Step,
    changes: Partial<Step>,
    alongside?: () => Promise<unknown>,
  ): Promise<void> {
    return this.noteResult(scene, step, async () => {
      await alongside?.();
      return changes;
    });
  }

  /** Writes what `work` resolves to, in the same transaction. */
  async noteResult({ turn }: Scene, step: Step, work: () => Promise<Partial<Step>>): Promise<void> {
    const written = await turn.write(async () => {
      const changes = await work();
      await this.db.unscoped(Step).update(step.id, changes);
      return changes;
    });
    Object.assign(step, written);
  }

  async explain(scene: Scene, step: Step, reason: string): Promise<void> {
    const statusReason = sanitizeReason(reason);
    if (statusReason !== step.statusReason) await this.note(scene, step, { statusReason });
  }

  end(scene: Scene, step: Step, ending: Ending): Promise<void> {
    return this.note(scene, step, endOf(ending));
  }

  skip(scene: Scene, step: Step): Promise<void> {
    return this.note(scene, step, { status: 'SKIPPED', statusReason: null });
  }
}

export const endOf = ({ status, reason }: Ending): Partial<Step> => ({
  status,
  statusReason: reason && sanitizeReason(reason),
  finishedAt: new Date(),
});
