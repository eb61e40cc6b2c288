import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { DomainCertificatesService } from './domain-certificates.service.js';
import {
  CreateDomainDto,
  DOMAIN_EXAMPLES,
  DomainDto,
  presentDomain,
  UpdateDomainDto,
  UploadCertificateDto,
} from './domain.dto.js';
import { DomainsService } from './domains.service.js';

@ApiTags('Domains')
@CommandGroup('domain', { about: 'Host names with HTTPS, which lead to load balancers' })
@Controller()
export class DomainsController {
  constructor(
    private readonly domains: DomainsService,
    private readonly certificates: DomainCertificatesService,
  ) {}

  @Route('POST /domains', {
    id: 'Domains_create',
    summary: 'Serve a load balancer under a host name, with HTTPS',
    description: 'A host that needs a proof is a 403, whose `details` give the TXT record to add.',
    access: 'domain:create',
    status: 201,
    returns: DomainDto,
    waits: true,
    examples: { of: CreateDomainDto, bodies: DOMAIN_EXAMPLES },
  })
  async create(@Body() request: CreateDomainDto) {
    return (await this.domains.create(request)).answer(presentDomain);
  }

  @Route('GET /domains', {
    id: 'Domains_list',
    summary: 'List domains',
    access: 'domain:read',
    returns: [DomainDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.domains.list(query)).map(presentDomain);
  }

  @Route('GET /domains/:id', {
    id: 'Domains_get',
    summary: 'Show a domain',
    description: 'In a name with a path prefix, write each slash as %2F.',
    access: 'domain:read',
    returns: DomainDto,
  })
  async get(@Param('id') ref: string) {
    return presentDomain(await this.domains.get(ref));
  }

  @Route('PATCH /domains/:id', {
    id: 'Domains_update',
    summary: 'Lead a domain to another load balancer',
    description: 'Requests under way and open WebSockets stay with the old one.',
    access: 'domain:update',
    returns: DomainDto,
    waits: true,
  })
  async update(@Param('id') ref: string, @Body() request: UpdateDomainDto) {
    return (await this.domains.update(ref, request)).answer(presentDomain);
  }

  @Route('DELETE /domains/:id', {
    id: 'Domains_delete',
    isDestructive: true,
    summary: 'Delete a domain',
    description: "A host's certificate is deleted with its last domain.",
    access: 'domain:delete',
    returns: MessageDto,
    waits: true,
  })
  async delete(@Param('id') ref: string) {
    return (await this.domains.delete(ref)).answerDeletion('domain');
  }

  @Route('POST /domains/:id/renew', {
    id: 'Domains_renew',
    summary: "Renew the certificate of a domain's host now",
    description: "An order that would pass the authority's rate limits is a 429.",
    access: 'domain:update',
    status: 202,
    returns: DomainDto,
    waits: true,
  })
  async renew(@Param('id') ref: string) {
    return (await this.certificates.renew(ref)).answer(presentDomain);
  }

  @Route('PUT /domains/:id/certificate', {
    id: 'Domains_uploadCertificate',
    summary: "Serve a domain's host with a certificate of your own",
    description: 'It is served for this host only, and is not renewed.',
    access: 'domain:update',
    returns: DomainDto,
    waits: true,
  })
  async uploadCertificate(@Param('id') ref: string, @Body() request: UploadCertificateDto) {
    return (await this.certificates.upload(ref, request)).answer(presentDomain);
  }

  @Route('DELETE /domains/:id/certificate', {
    id: 'Domains_removeCertificate',
    isDestructive: true,
    summary: 'Replace an uploaded certificate with an automatic one',
    access: 'domain:update',
    returns: DomainDto,
    waits: true,
  })
  async removeCertificate(@Param('id') ref: string) {
    return (await this.certificates.removeUploaded(ref)).answer(presentDomain);
  }
}
