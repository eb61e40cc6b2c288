import { Inject } from '@nestjs/common';
import { History } from '#resources/history';
import type { EntityClass } from '#platform';
import { gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { Provisioned } from './provisioned.entity.js';
import { ProvisionedStore } from './provisioned.store.js';

/**
 * The reconciler of a provisioned row. It reads the row, has the subclass converge it or tear it
 * down, and then does the bookkeeping that is the same for every kind.
 */
export abstract class ResourceReconciler<Row extends Provisioned> extends Reconciler {
  protected abstract readonly entity: EntityClass<Row>;
  @Inject(History) protected readonly history!: History;
  @Inject(ProvisionedStore) private readonly provisioned!: ProvisionedStore;

  /**
   * Takes the world a step towards the row. `done` settles the generation that the row has. The
   * `statusReason` of an earlier setback stays until this method replaces or clears it.
   */
  protected abstract converge(row: Row, run: Run): Promise<Outcome>;

  /** Removes its infrastructure. After `gone`, the row is dropped with all that it holds. */
  protected abstract tearDown(row: Row, run: Run): Promise<Outcome>;

  async reconcile(run: Run): Promise<Outcome> {
    const row = await this.provisioned.get(this.entity, run.id);
    if (row.deletedAt) {
      const outcome = await this.tearDown(row, run);
      return outcome.is === 'gone' ? gone(() => this.drop(row, outcome.dropRows)) : outcome;
    }
    const { id, generation, settledGeneration, workError } = row;
    const outcome = await this.converge(row, run);
    if (outcome.is === 'done' && (settledGeneration < generation || workError)) {
      const settled = { settledGeneration: generation, workError: null };
      await run.write(() => this.provisioned.update(this.entity, id, settled));
    }
    return outcome;
  }

  override async explain(id: string, setback: Setback): Promise<void> {
    const row = await this.provisioned.get(this.entity, id);
    if (setback.isFailure && row.workError !== setback.reason) {
      await this.provisioned.update(this.entity, id, { workError: setback.reason });
    }
    await this.showSetback(row, setback);
  }

  /** Runs in a fenced transaction. Override it where a setback also changes the kind's `status`. */
  protected async showSetback(row: Row, { reason, isNewFailure }: Setback): Promise<void> {
    if (row.statusReason !== reason) {
      await this.provisioned.update(this.entity, row.id, { statusReason: reason });
    }
    if (isNewFailure) await this.recordEvent(row, 'failing', { reason });
  }

  /** What its events say to tell people which resource it is. */
  protected identify(row: Row): object {
    return 'name' in row ? { name: row.name } : {};
  }

  protected recordEvent(row: Row, what: string, details: object = {}): Promise<void> {
    const type = this.kind.name.replaceAll('-', '_');
    return this.history.event(`${type}.${what}`, row, { ...this.identify(row), ...details });
  }

  private async drop(row: Row, dropOtherRows: () => Promise<unknown>): Promise<void> {
    await this.provisioned.delete(this.entity, row.id, dropOtherRows);
    await this.recordEvent(row, 'deleted');
  }
}
