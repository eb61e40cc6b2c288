import { EXAMPLE_ID, EXAMPLE_TIME, Out, OwnedDto, presentOwned, Ref, Text } from '#platform';
import { observe, ObservedDto } from '#resources/model';
import { healthOf } from './domain-health.js';
import type { Domain } from './domain.entity.js';
import { CERTIFICATE_SOURCES } from './host-names/host-name.entity.js';
import { HostField, PathPrefixField } from './names.js';

const optional = { optional: true };
const DEFAULT_HTTPS_PORT = 443;

export class UpdateDomainDto {
  @Ref('The HTTP load balancer that gets its requests.', 'front') load_balancer_id!: string;
}

export class CreateDomainDto extends UpdateDomainDto {
  @HostField(
    'A name under `.localhost` or the apps domain, or one that the tenant can prove to be its own.',
    'shop.localhost',
  )
  host!: string;
  @PathPrefixField('Only this path and those below it. The app still sees the whole path.')
  path_prefix?: string;
}

export const DOMAIN_EXAMPLES = {
  'A whole host': { host: 'shop.localhost', load_balancer_id: 'front' },
  'One path': { host: 'shop.localhost', path_prefix: '/api', load_balancer_id: 'front' },
};

/** Both together must fit the ingress's buffer. */
export class UploadCertificateDto {
  @Text('PEM, with any intermediate certificates.', '-----BEGIN CERTIFICATE-----\n…', {
    max: 20_000,
    verbatim: true,
  })
  certificate!: string;
  @Text('PEM, without a passphrase. It is never shown again.', '-----BEGIN PRIVATE KEY-----\n…', {
    max: 20_000,
    verbatim: true,
  })
  private_key!: string;
}

export class CertificateDto {
  @Out('`installation` is the authority of `GET /ca.pem`.', 'acme', { enum: CERTIFICATE_SOURCES })
  source!: string;
  @Out('Who signed it.', 'CN=Example CA') issuer!: string;
  @Out('Its SHA-256 fingerprint.', '5E:0C:…:A1') fingerprint!: string;
  @Out('When it expires.', EXAMPLE_TIME) expires_at!: Date;
}

export class ObservedDomainDto extends ObservedDto {
  @Out('The certificate that the ingress was seen to serve.', CertificateDto, optional)
  certificate?: CertificateDto;
}

export class DomainDto extends OwnedDto {
  @Out('The host, followed by the path prefix.', 'shop.example.com/api') name!: string;
  @Out('In lower case.', 'shop.example.com') host!: string;
  @Out('Empty for a whole host.', '/api') path_prefix!: string;
  @Out('The load balancer that gets its requests.', EXAMPLE_ID) load_balancer_id!: string;
  @Out('Its HTTPS address.', 'https://shop.example.com/api') url!: string;
  @Out('Its health, in the same words for every kind, and its certificate.', ObservedDomainDto)
  observed!: ObservedDomainDto;
}

const urlOf = ({ host, httpsPort, pathPrefix }: Domain) =>
  `https://${host}${httpsPort === DEFAULT_HTTPS_PORT ? '' : `:${httpsPort}`}${pathPrefix}`;

const certificateOf = ({ certificate }: Domain): CertificateDto | undefined =>
  certificate
    ? {
        source: certificate.source,
        issuer: certificate.issuer,
        fingerprint: certificate.fingerprint,
        expires_at: new Date(certificate.expiresAtMs),
      }
    : undefined;

export const presentDomain = (domain: Domain): DomainDto =>
  presentOwned(domain, {
    name: domain.name,
    host: domain.host,
    path_prefix: domain.pathPrefix,
    load_balancer_id: domain.loadBalancerId,
    url: urlOf(domain),
    observed: Object.assign(observe(domain, healthOf(domain, Date.now())), {
      certificate: certificateOf(domain),
    }),
  });
