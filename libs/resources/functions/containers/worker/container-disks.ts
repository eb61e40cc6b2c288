import { Injectable } from '@nestjs/common';
import type { Owner } from '#drivers';
import { Database, Handles } from '#platform';
import { History } from '#resources/history';
import { STOP_DISK_WRITER } from '#resources/limits';
import { FUNCTION_CONTAINER, FunctionContainer } from '../container.entity.js';

@Injectable()
export class ContainerDisks {
  constructor(
    private readonly db: Database,
    private readonly history: History,
  ) {}

  /** The container's reconciler removes a container that has been killed, and its files with it. */
  @Handles(STOP_DISK_WRITER)
  async recordStop({ kind, id }: Owner, reason: string): Promise<boolean> {
    if (kind !== FUNCTION_CONTAINER.name) return false;
    const container = await this.db.unscoped(FunctionContainer).findOneBy({ id });
    if (!container) return false;
    const fn = { id: container.functionId, tenantId: container.tenantId };
    await this.history.event('function.disk_limit_reached', fn, { reason });
    return true;
  }
}
