export { CreateDomainDto, presentDomain, UpdateDomainDto } from './domain.dto.js';
export { DomainsModule } from './domains.module.js';
export { DomainsService } from './domains.service.js';
