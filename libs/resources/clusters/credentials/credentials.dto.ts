import { OneOf, Out } from '#platform';

export class CredentialsQuery {
  @OneOf('`admin` needs `cluster:update`. A `viewer` can only read.', ['admin', 'viewer'], {
    default: 'admin',
  })
  role!: 'admin' | 'viewer';
}

export class BundleDto {
  @Out('For `DOCKER_HOST`.', 'tcp://127.0.0.1:21000') docker_host!: string;
  @Out('For `ca.pem` in `DOCKER_CERT_PATH`.', '-----BEGIN CERTIFICATE-----') ca!: string;
  @Out('For `cert.pem`.', '-----BEGIN CERTIFICATE-----') cert!: string;
  @Out('For `key.pem`.', 'A private key, in PEM') key!: string;
}
