import { Injectable } from '@nestjs/common';
import { ApiError, notFound } from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { OperatorsService } from '#resources/identity';
import type { CreateGrantDto } from './grant.dto.js';
import type { DomainGrant } from './grant.entity.js';
import { GrantsStore } from './grants.store.js';

/** A grant decides who may take a host. It does not take one from the tenant that has it. */
@Injectable()
export class GrantsService {
  constructor(
    private readonly store: GrantsStore,
    private readonly operators: OperatorsService,
    private readonly history: History,
  ) {}

  async create({ host, tenant_id: tenantRef }: CreateGrantDto): Promise<DomainGrant> {
    const tenant = await this.operators.getTenant(tenantRef);
    const grant = await this.store.tryInsert(host, tenant.id);
    if (!grant) {
      const message = `${host} has a grant already. Delete that first.`;
      throw new ApiError('CONFLICT', message, { fields: { host: 'is taken' } });
    }
    await this.history.record('domain_grant.create', grant, { host });
    return grant;
  }

  list(query: PageQuery): Promise<Page<DomainGrant>> {
    return this.store.page(query);
  }

  async delete(ref: string): Promise<void> {
    const grant = await this.store.find(ref.trim().toLowerCase());
    if (!grant) throw notFound('domain grant', ref);
    await this.store.delete(grant.id);
    await this.history.record('domain_grant.delete', grant, { host: grant.host });
  }
}
