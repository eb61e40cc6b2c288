import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { QUOTA_USAGE } from '#resources/identity';
import type { Amounts } from '#resources/identity';
import { CloudFunction, concurrencyOf } from '../function.entity.js';
import type { FunctionLoad } from '../invocations/invocations.store.js';
import { FunctionContainer } from './container.entity.js';

/** A burst of short invocations is over before more containers than this could start. */
const STARTING_AT_ONCE = 4;

@Injectable()
export class ContainersStore {
  constructor(private readonly db: Database) {}

  anyOf({ id: functionId }: CloudFunction): Promise<boolean> {
    return this.db.unscoped(FunctionContainer).existsBy({ functionId });
  }

  /**
   * Whether the function is below its concurrency, has few containers starting, is not waiting
   * after a failed start, and has more invocations than its containers run or will take.
   */
  async mayAddOne(
    fn: CloudFunction,
    { unfinished, containers: usable }: FunctionLoad,
  ): Promise<boolean> {
    const [result] = await this.db.query<{ mayAdd: boolean }>(
      `SELECT count(*) < $2 AND count(*) FILTER (WHERE phase = 'starting') < $3
         AND $4::integer > $5::integer + count(running.id) FILTER (WHERE revision <> $6 OR phase = 'retiring')
         AND coalesce($7 <= now(), true) AS "mayAdd"
       FROM function_containers container
       LEFT JOIN function_invocations running ON container_id = container.id
       WHERE container.function_id = $1`,
      [
        fn.id,
        concurrencyOf(fn),
        STARTING_AT_ONCE,
        unfinished,
        usable,
        fn.containerRevision,
        fn.retryAt,
      ],
    );
    return result?.mayAdd === true;
  }

  @Handles(QUOTA_USAGE)
  async usedBy(tenantId: string): Promise<Partial<Amounts>> {
    const [used = {}] = await this.db.query<Partial<Amounts>>(
      `SELECT coalesce(sum(cpus), 0) AS vcpus, coalesce(sum(memory_mb), 0) AS "memoryMb"
       FROM function_containers WHERE tenant_id = $1`,
      [tenantId],
    );
    return used;
  }
}
