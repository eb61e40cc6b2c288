import { featureModule } from '#platform';
import { DomainCertificatesService } from './domain-certificates.service.js';
import { Domain } from './domain.entity.js';
import { DomainsController } from './domains.controller.js';
import { DomainsService } from './domains.service.js';
import { DomainsStore } from './domains.store.js';
import { HostName } from './host-names/host-name.entity.js';
import { HostNames } from './host-names/host-names.js';
import { HostNamesStore } from './host-names/host-names.store.js';
import { CertificateOrder } from './host-names/order.entity.js';
import { OrdersStore } from './host-names/orders.store.js';
import { ForwardedClients } from './ingress/forwarded-clients.js';
import { HostIngress } from './ingress/host-ingress.entity.js';
import { DnsProofs } from './ownership/dns-proofs.js';
import { DomainGrant } from './ownership/grant.entity.js';
import { GrantsController } from './ownership/grants.controller.js';
import { GrantsService } from './ownership/grants.service.js';
import { GrantsStore } from './ownership/grants.store.js';
import { Ownership } from './ownership/ownership.js';

export const DomainsModule = featureModule('Domains', {
  entities: [Domain, HostName, CertificateOrder, DomainGrant, HostIngress],
  providers: [
    DomainsStore,
    HostNamesStore,
    OrdersStore,
    GrantsStore,
    HostNames,
    DnsProofs,
    Ownership,
    DomainsService,
  ],
  api: {
    controllers: [DomainsController, GrantsController],
    providers: [DomainCertificatesService, GrantsService, ForwardedClients],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
