import { Int, Out } from '#platform';

const MAX_GRACE_SECONDS = 30 * 24 * 3600;

const optional = { optional: true };
const url = (address: string) => `postgres://cloud_user:5f2b…@${address}/orders`;

export class ConnectionDto {
  @Out(
    "On the publish address, unless it is unpublished, and through the pooler if that is on. A replica's string leads " +
      'to that replica. If the database is or has been the primary, its string leads to the ' +
      'current primary.',
    url('127.0.0.1:20432'),
  )
  connection_string!: string;
  @Out('The connection string for instances in the same VPC.', url('10.64.0.5:5432'), optional)
  private_connection_string?: string;
  @Out('As `connection_string`, with TLS.', `${url('127.0.0.1:20432')}?sslmode=require`, optional)
  tls_connection_string?: string;
  @Out('The authority to verify it with, if it has TLS.', '-----BEGIN CERTIFICATE-----…', optional)
  ca_certificate?: string;
  @Out('The connection string that bypasses the pooler.', url('127.0.0.1:20433'), optional)
  unpooled_connection_string?: string;
  @Out(
    'Leads to this server itself, whether it is the primary or a replica.',
    url('127.0.0.1:20434'),
    optional,
  )
  server_connection_string?: string;
  @Out("A shell command that opens the engine's own client.", `psql ${url('127.0.0.1:20432')}`)
  command!: string;
  @Out('The host in `connection_string`.', '127.0.0.1') host!: string;
  @Out('The port in `connection_string`.', 20_432) port!: number;
  @Out('The user in `connection_string`.', 'cloud_user') username!: string;
  @Out('The password in `connection_string`.', '5f2b…') password!: string;
  @Out('The name of the database inside the server.', 'orders', optional) database?: string;
  @Out("What a shared cache's keys and channels must begin with.", 'c1a52:', optional)
  key_prefix?: string;
}

export class RotateCredentialsDto {
  @Int('For how long the old connection string works on.', 600, {
    min: 0,
    max: MAX_GRACE_SECONDS,
    default: 0,
  })
  grace_seconds!: number;
}
