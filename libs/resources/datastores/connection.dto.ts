import { Out } from '#platform';

const optional = { optional: true };
const url = (place: string) => `postgres://cloud_user:5f2b…@${place}/orders`;

export class ConnectionDto {
  @Out(
    "On the publish address, through the pooler if that is on. A replica's reads from that replica; " +
      'that of a database which is or has been the primary follows the primary.',
    url('127.0.0.1:20432'),
  )
  connection_string!: string;
  @Out('The same, for instances in its VPC.', url('10.64.0.5:5432'), optional)
  private_connection_string?: string;
  @Out('The same, past the pooler.', url('127.0.0.1:20433'), optional)
  unpooled_connection_string?: string;
  @Out('This very server, whatever its role.', url('127.0.0.1:20434'), optional)
  server_connection_string?: string;
  @Out("Opens the engine's own client, from a shell.", `psql ${url('127.0.0.1:20432')}`)
  command!: string;
  @Out('As in `connection_string`.', '127.0.0.1') host!: string;
  @Out('As in `connection_string`.', 20_432) port!: number;
  @Out('As in `connection_string`.', 'cloud_user') username!: string;
  @Out('As in `connection_string`.', '5f2b…') password!: string;
  @Out('Its name inside the server.', 'orders', optional) database?: string;
  @Out("What a shared cache's keys and channels must begin with.", 'c1a52:', optional)
  key_prefix?: string;
}
