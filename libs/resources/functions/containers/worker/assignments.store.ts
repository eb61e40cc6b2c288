import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { CloudFunction } from '../../function.entity.js';
import type { Invocation } from '../../invocations/invocation.entity.js';
import { MAX_ATTEMPTS } from '../../limits.js';
import type { FunctionContainer } from '../container.entity.js';

export interface Assignment extends Pick<
  Invocation,
  'id' | 'source' | 'sourceId' | 'details' | 'timeoutSeconds'
> {
  payload: Buffer;
  /** The invocation's number among its container's calls. */
  seq: number;
}

export interface FunctionState extends Pick<CloudFunction, 'name' | 'idleSeconds'> {
  isDeleted: boolean;
  /** The function has a newer `containerRevision` than the container. */
  isOutdated: boolean;
  hasWork: boolean;
}

const COLUMNS = `invocation.id, source, source_id AS "sourceId", details, payload,
                 invocation.timeout_seconds AS "timeoutSeconds"`;
const IS_WAITING = `function_id = $1 AND ended_at IS NULL AND status = 'PENDING'
                    AND (start_by IS NULL OR start_by > now())`;

/**
 * Assigns invocations to containers. An assignment commits before the container is sent the call.
 */
@Injectable()
export class AssignmentsStore {
  constructor(private readonly db: Database) {}

  async functionStateOf({ functionId, revision }: FunctionContainer): Promise<FunctionState> {
    const [state] = await this.db.query<FunctionState>(
      `SELECT name, idle_seconds AS "idleSeconds", deleted_at IS NOT NULL AS "isDeleted",
         container_revision <> $2 AS "isOutdated",
         EXISTS (SELECT FROM function_invocations WHERE ${IS_WAITING}) AS "hasWork"
       FROM functions WHERE id = $1`,
      [functionId, revision],
    );
    if (!state) throw new Error(`The function ${functionId} is gone before its container`);
    return state;
  }

  /** The invocation that an earlier worker left running in the container. */
  async current({ id }: FunctionContainer): Promise<Assignment | undefined> {
    const [assignment] = await this.db.query<Assignment>(
      `SELECT ${COLUMNS}, calls AS seq FROM function_invocations invocation
       JOIN function_containers container ON container.id = container_id WHERE container_id = $1`,
      [id],
    );
    return assignment;
  }

  /** Synchronous invocations go first, then the oldest. */
  async claim({ id, functionId, revision }: FunctionContainer): Promise<Assignment | undefined> {
    const [assignment] = await this.db.query<Assignment>(
      `WITH fn AS (
         SELECT timeout_seconds FROM functions
         WHERE id = $1 AND container_revision = $3 AND deleted_at IS NULL
       ), next AS (
         SELECT id FROM function_invocations WHERE ${IS_WAITING} AND EXISTS (SELECT FROM fn)
         ORDER BY start_by, position LIMIT 1 FOR UPDATE SKIP LOCKED
       ), container AS (
         UPDATE function_containers SET calls = calls + 1
         WHERE id = $2 AND EXISTS (SELECT FROM next) RETURNING calls
       )
       UPDATE function_invocations invocation SET status = 'RUNNING', container_id = $2,
         started_at = clock_timestamp(), updated_at = now(), attempts = attempts + 1,
         is_cold = calls = 1, timeout_seconds = fn.timeout_seconds
       FROM fn, next, container WHERE invocation.id = next.id RETURNING ${COLUMNS}, calls AS seq`,
      [functionId, id, revision],
    );
    return assignment;
  }

  /**
   * Makes the container's asynchronous invocation wait again, if it has attempts left. Any
   * invocation of a deleted function also waits again, and is then deleted with the rest.
   */
  async requeue({ id }: FunctionContainer, reason: string, isDeleted: boolean): Promise<void> {
    await this.db.query(
      `UPDATE function_invocations
       SET status = 'PENDING', status_reason = $2, container_id = NULL, updated_at = now()
       WHERE container_id = $1 AND ($4 OR (start_by IS NULL AND attempts < $3))`,
      [id, reason, MAX_ATTEMPTS, isDeleted],
    );
  }
}
