import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database, FOR_NO_KEY_UPDATE } from '#platform';
import { PipelineRun } from './run.entity.js';
import type { Completion } from './run.entity.js';

const KEPT_RUNS = 200;

@Injectable()
export class RunsStore {
  constructor(private readonly db: Database) {}

  private get runs() {
    return this.db.unscoped(PipelineRun);
  }

  /** Locks the run's row, and brings `run` up to date with it. */
  async lockAndRefresh(run: PipelineRun): Promise<void> {
    const current = await this.runs.findOneOrFail({
      where: { id: run.id },
      lock: FOR_NO_KEY_UPDATE,
    });
    Object.assign(run, current);
  }

  /** Writes the fields to the row and to `run`. */
  async update(
    run: PipelineRun,
    fields: Partial<Pick<PipelineRun, 'status' | 'statusReason' | 'stop' | 'finishedAt'>>,
  ): Promise<void> {
    await this.runs.update(run.id, fields);
    Object.assign(run, fields);
  }

  isUnfinished({ id }: PipelineRun): Promise<boolean> {
    return this.runs.existsBy({ id, status: In(['QUEUED', 'RUNNING']) });
  }

  async setReasonIfUnfinished(id: string, reason: string): Promise<void> {
    await this.db.query(
      `UPDATE pipeline_runs SET status_reason = $2, updated_at = now()
       WHERE id = $1 AND finished_at IS NULL AND status_reason IS DISTINCT FROM $2`,
      [id, reason],
    );
  }

  /** Resolves to the run, or to undefined if the run already had a `stop`. */
  async setStopIfUnset(id: string, stop: Completion) {
    const [run] = await this.db.query<Pick<PipelineRun, 'id' | 'tenantId'>>(
      `UPDATE pipeline_runs SET stop = $2 WHERE id = $1 AND stop IS NULL
       RETURNING id, tenant_id AS "tenantId"`,
      [id, stop],
    );
    return run;
  }

  /** The oldest unfinished run of every pipeline of every tenant, oldest first. */
  oldestUnfinishedOfEachPipeline() {
    return this.db.query<Pick<PipelineRun, 'id' | 'tenantId' | 'status'>>(
      `SELECT id, tenant_id AS "tenantId", status FROM (
         SELECT DISTINCT ON (pipeline_id) id, tenant_id, status, position FROM pipeline_runs
         WHERE finished_at IS NULL ORDER BY pipeline_id, position
       ) oldest ORDER BY position`,
    );
  }

  /** Deletes the pipeline's finished runs that are `KEPT_RUNS` or more before this one. */
  async pruneBefore({ pipelineId, number }: PipelineRun): Promise<void> {
    await this.db.query(
      'DELETE FROM pipeline_runs WHERE pipeline_id = $1 AND number <= $2 AND finished_at IS NOT NULL',
      [pipelineId, number - KEPT_RUNS],
    );
  }
}
