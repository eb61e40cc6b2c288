import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { ApiError, Deferred, notFound, pause } from '#platform';
import type { Page } from '#platform';
import { JobExecution, Leadership, Ledger, LedgerEntries } from '#reconcile';
import { History } from '#resources/history';
import { presentLeader } from './operations.dto.js';
import type { LeaderDto, LedgerQuery } from './operations.dto.js';

const ELECTION_POLL_MS = 100;

@Injectable()
export class OperationsService {
  constructor(
    private readonly ledgerEntries: LedgerEntries,
    private readonly ledger: Ledger,
    private readonly leadership: Leadership,
    private readonly history: History,
  ) {}

  entries(query: LedgerQuery, only?: 'dead'): Promise<Page<JobExecution>> {
    return this.ledgerEntries.page(query, {
      kind: query.kind,
      resourceId: query.resource_id,
      onlyFailing: query.failing,
      onlyDead: only === 'dead',
    });
  }

  async redrive(id: string): Promise<JobExecution> {
    const entry = isUUID(id, 'loose') ? await this.ledgerEntries.lock(id) : null;
    if (!entry) throw notFound('dead letter', id);
    if (!entry.deadAt) throw new ApiError('CONFLICT', 'That work has not been given up.');
    const { kind, queue, resourceId, tenantId } = entry;
    await this.ledger.request({ name: kind, queue }, { id: resourceId, tenantId });
    await this.history.record('dead_letter.redrive', { id }, { kind, resource_id: resourceId });
    return this.ledgerEntries.get(id);
  }

  async resign(): Promise<Deferred<LeaderDto>> {
    const before = await this.leadership.read();
    if (!before.leader) throw new ApiError('CONFLICT', 'No worker leads just now.');
    await this.leadership.askToResign(before.term);
    await this.history.record('leader.resign', { id: before.leader }, { term: before.term });

    return new Deferred(async ({ waitMs, signal }) => {
      const endsAtMs = performance.now() + waitMs;
      let status = before;
      while (status.term === before.term && performance.now() < endsAtMs && !signal.aborted) {
        await pause(ELECTION_POLL_MS, signal);
        status = await this.leadership.read();
      }
      return presentLeader(status);
    }, presentLeader(before));
  }
}
