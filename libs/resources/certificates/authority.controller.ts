import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Route } from '#platform';
import { Authority } from './authority.js';

@ApiTags('Domains')
@Controller()
export class AuthorityController {
  constructor(private readonly authority: Authority) {}

  @Route('GET /ca.pem', {
    id: 'Authority_certificate',
    command: 'domain ca',
    summary: "Show the certificate of the installation's own authority",
    description: 'A client that trusts it can verify the certificates that Cloudyard signs itself.',
    access: 'open',
    returns: 'text/plain',
    isBare: true,
  })
  certificate() {
    return this.authority.certificate();
  }
}
