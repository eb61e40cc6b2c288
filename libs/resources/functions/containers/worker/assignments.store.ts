import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { KnownHosts } from '#resources/hosts';
import type { FunctionContainer } from '../container.entity.js';
import { Endings, failure } from '../../invocations/invocation-finisher.js';
import type { CloudFunction } from '../../function.entity.js';
import type { Invocation } from '../../invocations/invocation.entity.js';
import { MAX_ATTEMPTS } from '../../limits.js';

export interface Assignment extends Pick<
  Invocation,
  'id' | 'source' | 'sourceId' | 'details' | 'timeoutSeconds'
> {
  payload: Buffer;
  /** Its number among its container's calls. */
  seq: number;
}

export interface Outlook extends Pick<CloudFunction, 'name' | 'idleSeconds'> {
  isDeleted: boolean;
  /** Its function has changed, or its host is being drained. */
  isOutdated: boolean;
  hasWork: boolean;
}

const COLUMNS = `invocation.id, source, source_id AS "sourceId", details, payload,
                 invocation.timeout_seconds AS "timeoutSeconds"`;
const IS_WAITING = `function_id = $1 AND ended_at IS NULL AND status = 'PENDING'
                    AND (start_by IS NULL OR start_by > now())`;
const LOST = 'Its container was lost while it ran';

/** Which invocation a container has. That is on record before the container hears of it. */
@Injectable()
export class Assignments {
  constructor(
    private readonly db: Database,
    private readonly hosts: KnownHosts,
    private readonly endings: Endings,
  ) {}

  async outlookOf({ functionId, revision, hostId }: FunctionContainer): Promise<Outlook> {
    const [outlook] = await this.db.query<Outlook>(
      `SELECT name, idle_seconds AS "idleSeconds", deleted_at IS NOT NULL AS "isDeleted",
         revision <> $2 AS "isOutdated",
         EXISTS (SELECT FROM function_invocations WHERE ${IS_WAITING}) AS "hasWork"
       FROM functions WHERE id = $1`,
      [functionId, revision],
    );
    return { ...(outlook as Outlook), ...(this.hosts.isDraining(hostId) && { isOutdated: true }) };
  }

  /** What an earlier worker left running. */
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
         SELECT timeout_seconds FROM functions WHERE id = $1 AND revision = $3 AND status <> 'DELETING'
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
   * For a container that is gone without having answered. An asynchronous invocation waits again.
   * So does one of a deleted function, which is then dropped with the rest.
   */
  async release({ id }: FunctionContainer, isDeleted: boolean): Promise<void> {
    await this.db.query(
      `UPDATE function_invocations
       SET status = 'PENDING', status_reason = $2, container_id = NULL, updated_at = now()
       WHERE container_id = $1 AND ($4 OR (start_by IS NULL AND attempts < $3))`,
      [id, `${LOST}, so it is run again.`, MAX_ATTEMPTS, isDeleted],
    );
    await this.endings.finish(id, failure(`${LOST}: outcome unknown. It is not run again.`));
  }
}
