import { EXAMPLE_ID, EXAMPLE_TIME, Out, quote, TUNNEL_PORT } from '#platform';
import type { HostWarning } from '../fleet/host-warning.js';
import { Host, isAnswering } from '../fleet/host.entity.js';
import { areEncrypted, isOverdue, TUNNEL_STATUSES, tunnelStatusOf } from './tunnel-state.js';

const optional = { optional: true };

class TunnelPeerDto {
  @Out("The other host's id.", EXAMPLE_ID) host_id!: string;
  @Out("The other host's name.", 'node-2') name!: string;
  @Out('The firewalls of both hosts were seen to allow only encrypted traffic between them.', true)
  encrypted!: boolean;
  @Out("WireGuard's last handshake with that host, as of `observed_at`.", EXAMPLE_TIME, optional)
  last_handshake_at?: Date;
}

export class TunnelDto {
  @Out('As last observed. An only host has no use for a tunnel.', 'on', { enum: TUNNEL_STATUSES })
  status!: string;
  @Out('What the tunnel waits for; otherwise empty.', '') status_reason!: string;
  @Out('`kernel` or `wireguard-go`.', 'kernel', optional) implementation?: string;
  @Out('Its WireGuard public key.', 'xTIBA5rboUvnH4htodjb6e697QjLERt1NAB4mZqp8Dg=', optional)
  public_key?: string;
  @Out('When a worker last read the tunnel.', EXAMPLE_TIME, optional) observed_at?: Date;
  @Out('Every other host.', [TunnelPeerDto]) peers!: TunnelPeerDto[];
  @Out('The servers, on this host and its peers, whose traffic the tunnel carries.', [
    '10.0.0.5:8080',
  ])
  services!: string[];
}

const dateOf = (time?: string | null) => (time ? new Date(time) : undefined);

export function presentTunnel(host: Host, hosts: Host[]): TunnelDto {
  const { tunnel, tunnelPolicy } = host;
  return {
    status: tunnelStatusOf(host, hosts),
    status_reason: host.tunnelReason ?? '',
    implementation: tunnel?.implementation ?? undefined,
    public_key: tunnel?.publicKey ?? undefined,
    observed_at: dateOf(tunnel?.at),
    peers: hosts
      .filter(({ id }) => id !== host.id)
      .map((other) => ({
        host_id: other.id,
        name: other.name,
        encrypted: areEncrypted(host, other),
        last_handshake_at: dateOf(tunnel?.peers.find((it) => it.hostId === other.id)?.handshakeAt),
      })),
    services: tunnelPolicy?.services.map(({ address, port }) => `${address}:${port}`) ?? [],
  };
}

export function tunnelWarningsOf({ tunnel }: Host, hosts: Host[]): HostWarning[] {
  if (!tunnel) return [];
  if (tunnel.fault) return [tunnel.fault];
  // A host that does not answer has a status of its own to say so.
  const unreached = hosts.filter(
    (other) =>
      isAnswering(other) &&
      tunnel.peers.some((it) => it.hostId === other.id && isOverdue(tunnel, it)),
  );
  if (unreached.length === 0) return [];
  const names = unreached.map(({ name }) => quote(name)).join(', ');
  return [
    {
      code: 'no_handshake',
      problem: `WireGuard gets no answer from ${names}, so no encrypted traffic passes.`,
      remedy: `Open UDP port ${TUNNEL_PORT} between the hosts. With ufw, on each: sudo ufw allow ${TUNNEL_PORT}/udp`,
    },
  ];
}
