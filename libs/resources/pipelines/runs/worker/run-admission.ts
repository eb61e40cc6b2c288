import { Inject, Injectable } from '@nestjs/common';
import { Database, FOR_NO_KEY_UPDATE, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { Ledger } from '#reconcile';
import type { Run } from '#reconcile';
import { Placements } from '#resources/hosts';
import { Addresses } from '#resources/vpcs';
import { PipelineRun, RUN } from '../run.entity.js';
import { admissible } from './run-progress.js';
import type { Head } from './run-progress.js';

/**
 * Lets no more runs be under way than a worker's queue has slots. A build then never waits for its
 * turn behind another's image pull, and the host has a bound on builds.
 */
@Injectable()
export class Slots {
  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly placements: Placements,
    private readonly addresses: Addresses,
  ) {}

  /** Starts a queued run, or resolves to what it waits for. */
  async admit(turn: Run): Promise<string | undefined> {
    const obstacle = await this.obstacleOf(turn.id);
    if (obstacle) return obstacle;
    return turn.write(async () => {
      await this.db.lock('pipelineSlots');
      const lateObstacle = await this.obstacleOf(turn.id);
      if (lateObstacle) return lateObstacle;
      return this.start(turn.id);
    });
  }

  /** It reserves what its widest stage takes, so that it never waits for room halfway. */
  private async start(id: string): Promise<string | undefined> {
    const runs = this.db.unscoped(PipelineRun);
    const run = await runs.findOne({ where: { id, status: 'QUEUED' }, lock: FOR_NO_KEY_UPDATE });
    if (!run) return undefined;
    const [size] = await this.db.query<{ cpus: number; memoryMb: number }>(
      `SELECT max(cpus) AS cpus, max(memory_mb) AS "memoryMb" FROM (
         SELECT sum(cpus) AS cpus, sum(memory_mb) AS memory_mb FROM pipeline_steps
         WHERE run_id = $1 GROUP BY stage_number) stages`,
      [id],
    );
    const { hostId, obstacle } = await this.placements.reserve(
      { id, tenantId: run.tenantId, kind: 'pipeline run', ...size },
      { on: (await this.addresses.networkOf(run.recipe.vpcId)).hostId },
    );
    if (obstacle) return obstacle;
    await runs.update(id, { hostId, status: 'RUNNING', statusReason: null, startedAt: new Date() });
    await this.ledger.setHost(hostId, id);
    return undefined;
  }

  /** Call it when a run has ended. */
  async wakeNext(): Promise<void> {
    const slots = this.settings.CLOUDYARD_PIPELINE_CONCURRENCY;
    await this.ledger.nudge(RUN.name, admissible(await this.heads(), slots));
  }

  private async obstacleOf(id: string): Promise<string | undefined> {
    const heads = await this.heads();
    if (!heads.some((head) => head.id === id)) return 'Waiting for an earlier run of its pipeline.';
    const slots = this.settings.CLOUDYARD_PIPELINE_CONCURRENCY;
    return admissible(heads, slots).includes(id) ? undefined : 'Waiting for a free slot.';
  }

  private heads(): Promise<Head[]> {
    return this.db.query<Head>(
      `SELECT id, tenant_id AS "tenantId", status,
         EXISTS (SELECT FROM placements WHERE id = heads.id AND is_waiting) AS "awaitsRoom"
       FROM (
         SELECT DISTINCT ON (pipeline_id) id, tenant_id, status, position FROM pipeline_runs
         WHERE finished_at IS NULL ORDER BY pipeline_id, position
       ) heads ORDER BY position`,
    );
  }
}
