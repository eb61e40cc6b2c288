import { Injectable } from '@nestjs/common';
import { Database, FOR_UPDATE } from '#platform';
import { FunctionContainer } from './containers/container.entity.js';
import { CloudFunction } from './function.entity.js';

@Injectable()
export class FunctionsStore {
  constructor(private readonly db: Database) {}

  /** For a function that a trigger, a subscription, a cron job or a ledger entry refers to. */
  lockById(id: string): Promise<CloudFunction | null> {
    return this.db.unscoped(CloudFunction).findOne({ where: { id }, lock: FOR_UPDATE });
  }

  /** The paths in the function's zip, which other reads leave out. */
  async filesOf({ id }: CloudFunction): Promise<string[]> {
    const options = { where: { id }, select: { id: true, files: true } };
    return (await this.db.unscoped(CloudFunction).findOneOrFail(options)).files;
  }

  /** Sets the status reason of the function that owns this container. */
  async setReasonByContainer(containerId: string, reason: string): Promise<void> {
    await this.db.query(
      `UPDATE functions SET status_reason = $2 WHERE status_reason IS DISTINCT FROM $2
       AND id = (SELECT function_id FROM function_containers WHERE id = $1)`,
      [containerId, reason],
    );
  }

  /** The reason stays after a failed start, and while a container is starting. */
  async clearStaleReason(id: string): Promise<void> {
    await this.db.query(
      `UPDATE functions SET status_reason = NULL WHERE id = $1 AND retry_at IS NULL
       AND NOT EXISTS (SELECT FROM function_containers WHERE function_id = $1 AND phase = 'starting')`,
      [id],
    );
  }

  async clearStartFailure(id: string): Promise<void> {
    await this.db.query(
      'UPDATE functions SET status_reason = NULL, retry_at = NULL WHERE id = $1 AND status_reason IS NOT NULL',
      [id],
    );
  }

  /** Resolves to false, and records nothing, if the container is of an earlier revision. */
  async recordStartFailure(
    { functionId, revision }: FunctionContainer,
    reason: string,
    retrySeconds: number,
  ): Promise<boolean> {
    const updated = await this.db.query(
      `UPDATE functions SET status_reason = $3, retry_at = now() + $4 * interval '1 second'
       WHERE id = $1 AND container_revision = $2 RETURNING 1`,
      [functionId, revision, reason, retrySeconds],
    );
    return updated.length > 0;
  }
}
