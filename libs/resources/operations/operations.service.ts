import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { IsNull, Not } from 'typeorm';
import { ApiError, Database, Deferred, FOR_UPDATE, notFound, pageOf, pause } from '#platform';
import type { Page } from '#platform';
import { JobExecution, Leadership, Ledger } from '#reconcile';
import { History } from '#resources/history';
import { presentOffice } from './operations.dto.js';
import type { LeaderDto, LedgerQuery } from './operations.dto.js';

const ELECTION_POLL_MS = 100;

@Injectable()
export class OperationsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly leadership: Leadership,
    private readonly history: History,
  ) {}

  entries(query: LedgerQuery, only?: 'dead'): Promise<Page<JobExecution>> {
    const where = {
      ...(query.kind && { kind: query.kind }),
      ...(query.resource_id && { resourceId: query.resource_id }),
      ...(query.failing && { failingSince: Not(IsNull()) }),
      ...(only && { deadAt: Not(IsNull()) }),
    };
    return pageOf(this.db.unscoped(JobExecution), query, { where });
  }

  async redrive(id: string): Promise<JobExecution> {
    const entries = this.db.unscoped(JobExecution);
    const entry =
      isUUID(id, 'loose') && (await entries.findOne({ where: { id }, lock: FOR_UPDATE }));
    if (!entry) throw notFound('dead letter', id);
    if (!entry.deadAt) throw new ApiError('CONFLICT', 'That work has not been given up.');
    const { kind, queue, resourceId, tenantId } = entry;
    await this.ledger.request({ name: kind, queue }, { id: resourceId, tenantId });
    await this.history.record('dead_letter.redrive', { id }, { kind, resource_id: resourceId });
    return entries.findOneByOrFail({ id });
  }

  async resign(): Promise<Deferred<LeaderDto>> {
    const before = await this.leadership.read();
    if (!before.leader) throw new ApiError('CONFLICT', 'No worker leads just now.');
    await this.leadership.askToResign(before.term);
    await this.history.record('leader.resign', { id: before.leader }, { term: before.term });

    return new Deferred(async ({ waitMs, signal }) => {
      const endsAtMs = performance.now() + waitMs;
      let office = before;
      while (office.term === before.term && performance.now() < endsAtMs && !signal.aborted) {
        await pause(ELECTION_POLL_MS, signal);
        office = await this.leadership.read();
      }
      return presentOffice(office);
    }, presentOffice(before));
  }
}
