import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { Database, FOR_UPDATE, Page, pageOf, PageQuery } from '#platform';
import { JobExecution } from './job-execution.entity.js';

interface EntryFilter {
  kind?: string;
  resourceId?: string;
  onlyFailing?: boolean;
  onlyDead?: boolean;
}

/** Reads the ledger's entries of all tenants, for operators. */
@Injectable()
export class LedgerEntries {
  constructor(private readonly db: Database) {}

  private get entries() {
    return this.db.unscoped(JobExecution);
  }

  page(query: PageQuery, filter: EntryFilter): Promise<Page<JobExecution>> {
    const { kind, resourceId, onlyFailing, onlyDead } = filter;
    const where = {
      ...(kind && { kind }),
      ...(resourceId && { resourceId }),
      ...(onlyFailing && { failingSince: Not(IsNull()) }),
      ...(onlyDead && { deadAt: Not(IsNull()) }),
    };
    return pageOf(this.entries, query, { where });
  }

  get(id: string): Promise<JobExecution> {
    return this.entries.findOneByOrFail({ id });
  }

  lock(id: string): Promise<JobExecution | null> {
    return this.entries.findOne({ where: { id }, lock: FOR_UPDATE });
  }
}
