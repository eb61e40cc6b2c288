import { Injectable } from '@nestjs/common';
import { ApiError, Database, SECOND_MS } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { Authority, readUploaded } from '#resources/certificates';
import { History } from '#resources/history';
import { nextGenerationOf } from '#resources/model';
import type { UploadCertificateDto } from './domain.dto.js';
import { DOMAIN, Domain } from './domain.entity.js';
import { DomainsService } from './domains.service.js';
import { DomainsStore } from './domains.store.js';
import { CERTIFICATE } from './host-names/host-name.entity.js';
import type { HostName } from './host-names/host-name.entity.js';
import { HostNames } from './host-names/host-names.js';
import { HostNamesStore } from './host-names/host-names.store.js';
import { OrdersStore } from './host-names/orders.store.js';
import { isLocal } from './names.js';

/** What a user does to the certificate of a domain's host, which all paths of that host share. */
@Injectable()
export class DomainCertificatesService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly domains: DomainsService,
    private readonly domainsStore: DomainsStore,
    private readonly hostNames: HostNames,
    private readonly store: HostNamesStore,
    private readonly orders: OrdersStore,
    private readonly authority: Authority,
    private readonly history: History,
  ) {}

  renew(ref: string): Promise<Change<Domain>> {
    return this.change(ref, 'domain.renew', async (name) => {
      if (name.source === 'uploaded') {
        const message = `The certificate of ${name.host} was uploaded. Upload another, or remove it to get an automatic one.`;
        throw new ApiError('CONFLICT', message);
      }
      const limit = isLocal(name.host) ? undefined : await this.orders.limitOn(name);
      if (limit) {
        const seconds = Math.ceil((limit.untilMs - Date.now()) / SECOND_MS);
        throw new ApiError('RATE_LIMITED', limit.reason, { retry_after_seconds: seconds });
      }
      await this.store.update(name.id, { isRenewalRequested: true });
    });
  }

  upload(ref: string, request: UploadCertificateDto): Promise<Change<Domain>> {
    return this.change(ref, 'domain.upload_certificate', (name) => {
      const given = { chain: request.certificate, key: request.private_key };
      return this.hostNames.install(name, 'uploaded', readUploaded(given, name.host, new Date()));
    });
  }

  removeUploaded(ref: string): Promise<Change<Domain>> {
    return this.change(ref, 'domain.remove_certificate', async (name) => {
      if (name.source !== 'uploaded') {
        throw new ApiError('CONFLICT', `${name.host} has no uploaded certificate.`);
      }
      await this.hostNames.install(name, 'installation', await this.authority.issue([name.host]));
    });
  }

  private async change(
    ref: string,
    action: `domain.${string}`,
    act: (name: HostName) => Promise<void>,
  ): Promise<Change<Domain>> {
    const domain = await this.domains.lockUsable(ref);
    const name = await this.store.lockByHost(domain.host);
    if (!name) throw new Error(`${domain.host} has a domain and no row`);
    await act(name);
    await this.db.owned(Domain, 'domain').update(domain, nextGenerationOf(domain));
    await this.history.record(action, domain, { name: domain.name });
    await this.ledger.request(CERTIFICATE, name);
    await this.ledger.nudge(DOMAIN.name, await this.domainsStore.idsAt([name.host]));
    return this.ledger.change(DOMAIN, Domain, domain);
  }
}
