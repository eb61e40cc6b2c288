import { Injectable } from '@nestjs/common';
import { Not } from 'typeorm';
import { Database, Handles, Page, pageOf } from '#platform';
import { QUOTA_USAGE } from '#resources/identity';
import type { Amounts } from '#resources/identity';
import { StepsQuery } from '../runs/run.dto.js';
import { PipelineRun } from '../runs/run.entity.js';
import { CHECKOUT_STAGE, Step } from './step.entity.js';

type NewStep = Pick<Step, 'stage' | 'stageNumber' | 'spec' | 'cpus' | 'memoryMb'>;

@Injectable()
export class StepsStore {
  constructor(private readonly db: Database) {}

  private get steps() {
    return this.db.unscoped(Step);
  }

  async insertAll({ id: runId, tenantId }: PipelineRun, steps: NewStep[]): Promise<void> {
    await this.steps.insert(steps.map((step, number) => ({ ...step, runId, tenantId, number })));
  }

  allOf({ id: runId }: PipelineRun): Promise<Step[]> {
    return this.steps.findBy({ runId });
  }

  pageOf({ id: runId }: PipelineRun, query: StepsQuery): Promise<Page<Step>> {
    const where = query.include_checkout ? { runId } : { runId, stageNumber: Not(CHECKOUT_STAGE) };
    return pageOf(this.steps, query, { where });
  }

  async skipQueued({ id: runId }: PipelineRun): Promise<void> {
    await this.steps.update({ runId, status: 'QUEUED' }, { status: 'SKIPPED', statusReason: null });
  }

  /** The most CPUs, and the most memory, that any one stage of the run needs. */
  async largestStageOf({ id }: PipelineRun) {
    const [size] = await this.db.query<Pick<Step, 'cpus' | 'memoryMb'>>(
      `SELECT max(cpus) AS cpus, max(memory_mb) AS "memoryMb" FROM (
         SELECT sum(cpus) AS cpus, sum(memory_mb) AS memory_mb FROM pipeline_steps
         WHERE run_id = $1 GROUP BY stage_number) stages`,
      [id],
    );
    return size;
  }

  /** Counts the steps that have a container, or are about to, against their tenant's quota. */
  @Handles(QUOTA_USAGE)
  async usedBy(tenantId: string): Promise<Partial<Amounts>> {
    const [used = {}] = await this.db.query<Partial<Amounts>>(
      `SELECT coalesce(sum(cpus), 0) AS vcpus, coalesce(sum(memory_mb), 0) AS "memoryMb"
         FROM pipeline_steps WHERE tenant_id = $1 AND address IS NOT NULL`,
      [tenantId],
    );
    return used;
  }
}
