import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Pipeline } from './pipeline.entity.js';

@Injectable()
export class PipelinesStore {
  constructor(private readonly db: Database) {}

  /** A webhook has no caller. Its signature is checked against the secret of this pipeline. */
  findForWebhook(id: string): Promise<Pipeline | null> {
    return this.db.unscoped(Pipeline).findOneBy({ id });
  }

  /** The pipeline must be locked. Its `updated_at` stays, since that shows changes by users. */
  async takeNextRunNumber({ id, lastRunNumber }: Pipeline): Promise<number> {
    const number = lastRunNumber + 1;
    await this.db.query('UPDATE pipelines SET last_run_number = $2 WHERE id = $1', [id, number]);
    return number;
  }

  async delete({ id }: Pipeline): Promise<void> {
    await this.db.unscoped(Pipeline).delete(id);
  }
}
