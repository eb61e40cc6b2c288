export { CreateDomainDto, DomainDto, presentDomain, UpdateDomainDto } from './domain.dto.js';
export { Domain } from './domain.entity.js';
export { DomainsModule } from './domains.module.js';
export { DomainsService } from './domains.service.js';
