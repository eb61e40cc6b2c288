import { Injectable } from '@nestjs/common';
import { Tunnels } from '#drivers';
import type { TunnelReport } from '#drivers';
import { Database, databaseNow, MINUTE_MS, onHost, quote, SECOND_MS, TUNNEL_PORT } from '#platform';
import { blocked, done, gone, Ledger, Reconciler, sanitizeReason } from '#reconcile';
import type { Outcome, Run, Setback, WorkKind } from '#reconcile';
import type { HostWarning } from '../../fleet/host-warning.js';
import { HOST, Host, isAnswering, TUNNEL, tunnelOwnerOf, workOn } from '../../fleet/host.entity.js';
import { HostsStore } from '../../fleet/hosts.store.js';
import type { ObservedTunnel } from '../observed-tunnel.js';
import {
  areEncrypted,
  encryptsTo,
  isOverdue,
  needsTunnel,
  observePeer,
  unreachedPeersOf,
} from '../tunnel-state.js';

const SOON_MS = SECOND_MS / 2;
const RETRY_MS = 10 * SECOND_MS;
const RECHECK_MS = MINUTE_MS;

function faultOf(report: TunnelReport): HostWarning | null {
  if (report.is === 'unsupported') {
    const problem = 'The kernel has neither WireGuard nor the TUN device that wireguard-go needs.';
    return {
      code: 'no_wireguard',
      problem,
      remedy: 'sudo modprobe wireguard || sudo modprobe tun',
    };
  }
  if (report.is !== 'failed') return null;
  return {
    code: 'tunnel_failed',
    problem: sanitizeReason(`WireGuard could not be set up: ${report.error}`),
    remedy: `Mend that on the host. To see whether another program has its port: sudo ss -ulpn 'sport = ${TUNNEL_PORT}'`,
  };
}

/** The other hosts whose keys a host accepts. */
const keyedPeersOf = (host: Host, hosts: Host[]) =>
  hosts.flatMap(({ id, address, tunnel }) =>
    id !== host.id && address && tunnel?.publicKey
      ? [{ id, address, publicKey: tunnel.publicKey }]
      : [],
  );

/**
 * Runs a host's tunnel, and decides when the host begins to encrypt. That is only after a handshake
 * with each host that already does, so a blocked port cuts off no traffic. From then on a broken
 * tunnel stops the traffic, and only an operator turns encryption off.
 */
@Injectable()
export class TunnelReconciler extends Reconciler {
  readonly kind = TUNNEL;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: HostsStore,
    private readonly tunnels: Tunnels,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const hosts = await this.hosts.all();
    const host = hosts.find(({ id }) => id === run.id);
    if (!host) return gone();
    // The work on the host's membership removes its tunnel.
    if (host.scheduling === 'removing') return done();
    const outcome = await onHost(host.id, () =>
      needsTunnel(host, hosts) ? this.turnOn(run, host, hosts) : this.turnOff(run, host, hosts),
    );
    if (outcome.is === 'done' && host.tunnelReason) {
      await run.write(() => this.hosts.update(host.id, { tunnelReason: null }));
    }
    return outcome;
  }

  override async explain(id: string, { reason }: Setback): Promise<void> {
    await this.hosts.update(id, { tunnelReason: reason });
  }

  private async turnOn(run: Run, host: Host, hosts: Host[]): Promise<Outcome> {
    // Until a host is seen to be in no foreign Swarm, it is left unchanged. Its admission then
    // requests this work.
    if (!host.address || !(host.nodeId ?? host.peers)) return done();
    const tunnel = await this.observe(run, host, hosts, host.address);
    if (!tunnel) return blocked(SOON_MS, 'WireGuard is starting.');
    if (tunnel.fault) return blocked(RETRY_MS, `${tunnel.fault.problem} ${tunnel.fault.remedy}`);

    const down = tunnel.peers.filter(({ downSince }) => downSince);
    const retryMs =
      down.length > 0 && down.every((it) => isOverdue(tunnel, it)) ? RETRY_MS : SOON_MS;
    const unreached = host.isEncrypting ? undefined : await this.beginEncrypting(run, host, tunnel);
    if (unreached) {
      const advice = `UDP port ${TUNNEL_PORT} must be open between the two.`;
      return blocked(retryMs, `Waiting for a handshake with ${quote(unreached.name)}. ${advice}`);
    }

    const peers = hosts.filter((it) => it !== host && it.isEncrypting && isAnswering(it));
    if (!host.tunnelPolicy || !peers.every((peer) => areEncrypted(host, peer))) {
      return blocked(SECOND_MS, "The hosts' firewalls are being changed.");
    }
    return done(down.length > 0 ? retryMs : RECHECK_MS);
  }

  /** Configures the tunnel, and records what it reports. Resolves to undefined while it is starting. */
  private async observe(run: Run, host: Host, hosts: Host[], address: string) {
    const peers = keyedPeersOf(host, hosts);
    const before = host.tunnel;
    const unread = {
      at: databaseNow().toISOString(),
      publicKey: before?.publicKey ?? null,
      implementation: before?.implementation ?? null,
      peers: [],
      fault: null,
    };
    // The record comes first, so that whatever a crash leaves on the host is removed later.
    if (!before) await run.write(() => this.hosts.update(host.id, { tunnel: unread }));

    const spec = { address, peers, policy: host.tunnelPolicy };
    const report = await this.tunnels.ensure(tunnelOwnerOf(host), spec);
    if (report.is === 'starting') return undefined;
    const tunnel: ObservedTunnel = { ...unread, fault: faultOf(report) };
    if (report.is === 'up') {
      tunnel.publicKey = report.publicKey;
      tunnel.implementation = report.implementation;
      tunnel.peers = peers.map(({ id, publicKey }) => {
        const earlier = before?.peers.find(({ hostId }) => hostId === id);
        return observePeer(id, databaseNow(), report.handshakeAgesMs.get(publicKey), earlier);
      });
    }
    await run.write(async () => {
      await this.hosts.update(host.id, { tunnel });
      if (tunnel.publicKey !== unread.publicKey) await this.requestOnAll(hosts, TUNNEL);
    });
    return tunnel;
  }

  /**
   * Resolves to a host that stands in the way, if there is one. The lock keeps two hosts that cannot
   * reach each other from beginning at once.
   */
  private beginEncrypting(run: Run, host: Host, tunnel: ObservedTunnel): Promise<Host | undefined> {
    return run.write(async () => {
      await this.db.lock('hosts');
      const hosts = await this.hosts.all();
      const [unreached] = unreachedPeersOf(host, hosts, tunnel);
      if (unreached) return unreached;
      await this.hosts.update(host.id, { isEncrypting: true });
      await this.requestOnAll(hosts, HOST);
      return undefined;
    });
  }

  private async turnOff(run: Run, host: Host, hosts: Host[]): Promise<Outcome> {
    if (host.isEncrypting) {
      await run.write(async () => {
        await this.hosts.update(host.id, { isEncrypting: false });
        await this.requestOnAll(hosts, HOST);
      });
    }
    const isStillUsed = hosts.some((other) => isAnswering(other) && encryptsTo(other, host));
    if (host.isEncrypting || host.tunnelPolicy || isStillUsed) {
      return blocked(
        isAnswering(host) ? SOON_MS : RETRY_MS,
        "The hosts' firewalls are being changed.",
      );
    }
    if (!host.tunnel) return done();
    await this.tunnels.remove(tunnelOwnerOf(host));
    await run.write(async () => {
      await this.hosts.update(host.id, { tunnel: null });
      await this.requestOnAll(hosts, TUNNEL);
    });
    return done();
  }

  private async requestOnAll(hosts: Host[], kind: WorkKind): Promise<void> {
    await this.ledger.requestAll(hosts.flatMap((host) => workOn(host, kind)));
  }
}
