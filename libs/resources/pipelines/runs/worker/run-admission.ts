import { Inject, Injectable } from '@nestjs/common';
import { Database, FOR_NO_KEY_UPDATE, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { Ledger } from '#reconcile';
import type { Run } from '#reconcile';
import { Placements } from '#resources/hosts';
import { Addresses } from '#resources/vpcs';
import { StepsStore } from '../../steps/steps.store.js';
import { PipelineRun, RUN } from '../run.entity.js';
import { RunsStore } from '../runs.store.js';
import { admissible } from './run-progress.js';
import type { RunCandidate } from './run-progress.js';

/**
 * Lets no more runs be in progress than a worker's queue has slots. A build then never waits behind
 * another build's image pull, and the number of builds on a host is bounded.
 */
@Injectable()
export class RunAdmission {
  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly runs: RunsStore,
    private readonly steps: StepsStore,
    private readonly placements: Placements,
    private readonly addresses: Addresses,
  ) {}

  private get slots() {
    return this.settings.CLOUDYARD_PIPELINE_CONCURRENCY;
  }

  /** Starts a queued run, or resolves to what the run waits for. */
  async admit(ledgerRun: Run): Promise<string | undefined> {
    const { id } = ledgerRun;
    const obstacle = await this.obstacleOf(id);
    if (obstacle) return obstacle;
    return ledgerRun.write(async () => {
      await this.db.lock('pipelineSlots');
      // Another run may have taken the slot before the lock was held.
      return (await this.obstacleOf(id)) ?? this.start(id);
    });
  }

  /** Call this when a run has ended. */
  async wakeNext(): Promise<void> {
    await this.ledger.nudge(RUN.name, admissible(await this.candidates(), this.slots));
  }

  /**
   * A run reserves the capacity of its largest stage, so that it never waits for capacity halfway.
   */
  private async start(id: string): Promise<string | undefined> {
    const rows = this.db.unscoped(PipelineRun);
    const run = await rows.findOne({ where: { id, status: 'QUEUED' }, lock: FOR_NO_KEY_UPDATE });
    if (!run) return undefined;
    const size = await this.steps.largestStageOf(run);
    const { hostId, obstacle } = await this.placements.reserve(
      { id, tenantId: run.tenantId, kind: 'pipeline run', ...size },
      { on: (await this.addresses.networkOf(run.definition.vpcId)).hostId },
    );
    if (obstacle) return obstacle;
    await rows.update(id, { hostId, status: 'RUNNING', statusReason: null, startedAt: new Date() });
    await this.ledger.setHost(hostId, id);
    return undefined;
  }

  private async obstacleOf(id: string): Promise<string | undefined> {
    const candidates = await this.candidates();
    if (!candidates.some((run) => run.id === id))
      return 'Waiting for an earlier run of its pipeline.';
    return admissible(candidates, this.slots).includes(id) ? undefined : 'Waiting for a free slot.';
  }

  private async candidates(): Promise<RunCandidate[]> {
    const runs = await this.runs.oldestUnfinishedOfEachPipeline();
    const queuedIds = runs.filter(({ status }) => status === 'QUEUED').map(({ id }) => id);
    const waiting = await this.placements.waitingAmong(queuedIds);
    return runs.map((run) => ({ ...run, awaitsCapacity: waiting.has(run.id) }));
  }
}
