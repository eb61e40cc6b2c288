import { Inject, Injectable } from '@nestjs/common';
import {
  ApiError,
  assertPermitted,
  beingDeleted,
  changedFields,
  currentActor,
  Database,
  Handles,
  invalidField,
  quote,
  SETTINGS,
} from '#platform';
import type { Page, PageQuery, Settings } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { LoadBalancersService } from '#resources/load-balancers';
import type { LoadBalancer } from '#resources/load-balancers';
import { deletionOf, Dependencies, forcedDeletionOf, nextGenerationOf } from '#resources/model';
import type { CreateDomainDto, UpdateDomainDto } from './domain.dto.js';
import { DOMAIN, Domain } from './domain.entity.js';
import { HostNames } from './host-names/host-names.js';
import { Ownership } from './ownership/ownership.js';

const MAX_DOMAINS = 2000;

@Injectable()
export class DomainsService {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly balancers: LoadBalancersService,
    private readonly ownership: Ownership,
    private readonly hostNames: HostNames,
    private readonly dependencies: Dependencies,
    private readonly history: History,
  ) {}

  private get domains() {
    return this.db.owned(Domain, 'domain');
  }

  async create(request: CreateDomainDto): Promise<Change<Domain>> {
    const { host, path_prefix: pathPrefix = '' } = request;
    const name = host + pathPrefix;
    // This may ask DNS, so it comes before any lock.
    await this.ownership.assertMayUse(host);
    await this.quotas.lock();
    await this.domains.assertBelowLimit(MAX_DOMAINS);
    await this.assertFree(name);
    const lb = await this.lockBalancer(request.load_balancer_id);
    await this.hostNames.claim(host, currentActor().tenantId);
    const domain = await this.domains.insert({
      name,
      host,
      pathPrefix,
      loadBalancerId: lb.id,
      httpsPort: this.settings.CLOUDYARD_HTTPS_PORT,
    });
    await this.dependOn(domain, lb);
    await this.history.record('domain.create', domain, { name, load_balancer_id: lb.id });
    return this.ledger.change(DOMAIN, Domain, domain);
  }

  list(query: PageQuery): Promise<Page<Domain>> {
    return this.domains.page(query);
  }

  get(ref: string): Promise<Domain> {
    return this.domains.get(ref);
  }

  async update(ref: string, request: UpdateDomainDto): Promise<Change<Domain>> {
    const { id } = await this.get(ref);
    const lb = await this.lockBalancer(request.load_balancer_id);
    const domain = await this.lockUsable(id);
    const changes = changedFields(
      { load_balancer_id: domain.loadBalancerId },
      { load_balancer_id: lb.id },
    );
    await this.domains.update(domain, { loadBalancerId: lb.id, ...nextGenerationOf(domain) });
    await this.dependOn(domain, lb);
    await this.history.record('domain.update', domain, { name: domain.name, changes });
    return this.ledger.change(DOMAIN, Domain, domain);
  }

  async delete(ref: string): Promise<Change<Domain>> {
    const domain = await this.domains.lock(ref);
    await this.domains.update(domain, deletionOf(domain));
    await this.history.record('domain.delete', domain, { name: domain.name });
    return this.ledger.change(DOMAIN, Domain, domain);
  }

  @Handles(forcedDeletionOf('domain'))
  async deleteByForce(id: string): Promise<void> {
    assertPermitted('domain:delete');
    await this.delete(id);
  }

  async lockUsable(ref: string): Promise<Domain> {
    const domain = await this.domains.lock(ref);
    if (domain.deletedAt) throw beingDeleted('domain', domain.name);
    return domain;
  }

  private async assertFree(name: string): Promise<void> {
    const other = await this.domains.lookUp(name);
    if (!other) return;
    if (other.deletedAt) throw beingDeleted('domain', other.name);
    const message = `The domain ${quote(other.name)} exists already. Update it to lead it to another load balancer.`;
    throw new ApiError('CONFLICT', message, { fields: { host: 'is taken' } });
  }

  private async lockBalancer(ref: string): Promise<LoadBalancer> {
    const lb = await this.balancers.lockUsable(ref);
    if (lb.protocol === 'http') return lb;
    const fault = `must be an http load balancer, and ${quote(lb.name)} is ${lb.protocol}`;
    throw invalidField('load_balancer_id', fault);
  }

  /** A VPC that is deleted by force takes its balancers with it, and so must take their domains. */
  private async dependOn({ id }: Domain, lb: LoadBalancer): Promise<void> {
    await this.dependencies.replace(id, 'load balancer', lb.id);
    await this.dependencies.replace(id, 'network', lb.vpcId);
  }
}
