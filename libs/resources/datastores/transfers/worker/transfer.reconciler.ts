import { Injectable } from '@nestjs/common';
import { DumpFault, SqlClients } from '#drivers';
import { ApiError, currentContext, databaseNow, messageOf, SECOND_MS } from '#platform';
import { blocked, done, gone, Reconciler, requeued, shouldRetry, withReason } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { onHostOf } from '../../dedicated/worker/set-context.js';
import { isChoosingPrimary, isPausedForUpgrade } from '../../replica-set.entity.js';
import type { ReplicaSet } from '../../replica-set.entity.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { StoredDumps } from '../stored-dumps.store.js';
import { deadlineMsOf, expiryOf, TIME_LIMIT_HOURS, TRANSFER } from '../transfer.entity.js';
import type { Ending, Transfer } from '../transfer.entity.js';
import { Importer, SUCCEEDED } from './importer.js';
import type { TransferContext } from './importer.js';
import { TenantClients } from './tenant-clients.js';
import { Interrupted, TransferSteps } from './transfer-steps.js';
import { TransfersStore } from './transfers.store.js';

const RETRIES = 2;
const OVERDUE = `It did not end within ${TIME_LIMIT_HOURS} hours.`;
const DROPPED: Ending = { status: 'FAILED', reason: 'Its database was dropped.' };

const hasDatabase = (set: ReplicaSet, { databaseName }: Transfer) =>
  databaseName === set.databaseName ||
  set.addedDatabases?.some(({ name, status }) => name === databaseName && status === 'READY');

/** Carries out an import or an export, and deletes its row a while after its end. */
@Injectable()
export class TransferReconciler extends Reconciler {
  readonly kind = TRANSFER;

  constructor(
    private readonly store: TransfersStore,
    private readonly replicaSets: ReplicaSetStore,
    private readonly tenantClients: TenantClients,
    private readonly importer: Importer,
    private readonly steps: TransferSteps,
    private readonly clients: SqlClients,
    private readonly dumps: StoredDumps,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const transfer = await this.store.find(run.id);
    if (!transfer) return gone();
    const nowMs = databaseNow().getTime();
    if (transfer.finishedAt) {
      const keptMs = expiryOf(transfer.finishedAt).getTime() - nowMs;
      return keptMs > 0 ? done(keptMs) : gone(() => this.store.drop(transfer));
    }
    if (!transfer.ending && nowMs > deadlineMsOf(transfer)) {
      await this.store.fail(run, transfer, OVERDUE);
      return requeued();
    }
    if (!transfer.ending && transfer.status === 'AWAITING_DUMP')
      return done(deadlineMsOf(transfer) - nowMs);

    const { set, primary } = (await this.replicaSets.find(transfer.setId)) ?? {};
    if (!set || !primary || primary.deletedAt)
      return blocked(SECOND_MS, 'Its database is being deleted.');
    const isServing =
      primary.status === 'RUNNING' && !isChoosingPrimary(set) && !isPausedForUpgrade(set);
    return onHostOf(primary, async () => {
      const client = isServing ? await this.tenantClients.of(transfer, set, primary) : undefined;
      if (client) await this.tenantClients.removeAllOf(transfer);
      if (!hasDatabase(set, transfer)) return this.finish(run, transfer, DROPPED);
      if (transfer.ending && !transfer.hasBegunLoading)
        return this.finish(run, transfer, transfer.ending);
      if (!client)
        return blocked(
          SECOND_MS,
          withReason('It waits for its database to run.', transfer.ending?.reason),
        );
      return this.advance({ run, transfer, set, client });
    });
  }

  override explain(id: string, { reason }: Setback): Promise<void> {
    return this.store.explain(id, reason);
  }

  private async advance(context: TransferContext): Promise<Outcome> {
    const { run, transfer } = context;
    try {
      const isImport = transfer.direction === 'import';
      const ending = await (isImport ? this.importer.import(context) : this.export(context));
      return await this.finish(run, transfer, ending);
    } catch (error) {
      currentContext().signal?.throwIfAborted();
      if (error instanceof Interrupted) return requeued();
      const isPassing = !(error instanceof DumpFault || error instanceof ApiError);
      // Undoing a load, and finishing one, are never given up.
      const mustGoOn = transfer.isLoaded || transfer.ending !== null;
      if (mustGoOn || (isPassing && shouldRetry(error, run, RETRIES))) throw error;
      await this.store.fail(run, transfer, messageOf(error));
      return requeued();
    }
  }

  private async export({ run, transfer, client }: TransferContext): Promise<Ending> {
    if (transfer.blob) return SUCCEEDED;
    await this.steps.run(run, transfer, 'dumping', (counted) =>
      this.clients.dump(client, true, (sql) =>
        this.dumps.write(transfer, counted(sql), (dump) => this.store.update(run, transfer, dump)),
      ),
    );
    return SUCCEEDED;
  }

  private async finish(run: Run, transfer: Transfer, ending: Ending): Promise<Outcome> {
    await this.store.finish(run, transfer, ending);
    return requeued();
  }
}
