import { Injectable } from '@nestjs/common';
import { Containers, Firewall, ignoreNotRunning, Networks } from '#drivers';
import { Database, FOR_NO_KEY_UPDATE, onHost, SECOND_MS } from '#platform';
import { again, blocked, done, failed, failing, gone, Ledger, awaitAll } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { HostsService, KnownHosts, OrphansService, Placements } from '#resources/hosts';
import { ResourceReconciler } from '#resources/model';
import { Address } from './address.entity.js';
import { contains, hostsRangeOf, overlaps, routerOf } from './cidr-blocks.js';
import { SPANNING_REASON, VPC, Vpc } from './vpc.entity.js';

const SOON_MS = 200;
/** Lets runs that began while the VPC was active end, before any container is detached. */
const QUIET_MS = 2 * SECOND_MS;

const ownerOf = ({ id }: Vpc) => ({ kind: VPC.name, id });

@Injectable()
export class VpcReconciler extends ResourceReconciler<Vpc> {
  readonly kind = VPC;
  protected readonly entity = Vpc;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly networks: Networks,
    private readonly containers: Containers,
    private readonly firewall: Firewall,
    private readonly hosts: HostsService,
    private readonly known: KnownHosts,
    private readonly placements: Placements,
    private readonly orphans: OrphansService,
  ) {
    super();
  }

  private get vpcs() {
    return this.db.unscoped(Vpc);
  }

  protected async converge(vpc: Vpc, run: Run): Promise<Outcome> {
    const { spanning } = vpc;
    const unfinished =
      spanning && (await onHost(spanning.hostId, () => this.leaveBridge(vpc, run)));
    return unfinished ?? this.onItsHost(vpc, () => this.ensureNetwork(vpc, run));
  }

  protected override async showSetback(vpc: Vpc, setback: Setback): Promise<void> {
    await super.showSetback(vpc, setback);
    if (setback.isFailure) await this.vpcs.update(vpc.id, { status: 'failed' });
  }

  /** An overlay is kept by the Swarm's managers, and reaches a host with its first container there. */
  private onItsHost<T>({ hostId }: Vpc, work: () => Promise<T>): Promise<T> {
    return onHost(hostId ?? this.known.managerId(), work);
  }

  private async ensureNetwork(vpc: Vpc, run: Run): Promise<Outcome> {
    const { id, cidrBlock, hostId, spanning } = vpc;
    let network = await this.networks.inspect(ownerOf(vpc));
    if (!network) {
      if (hostId && !(await this.isFreeOfRoutes(vpc, hostId, run))) {
        const reason = `${cidrBlock} overlaps a route of the host. Delete the VPC, and make it anew.`;
        // A VPC that has been active may have resources, which need its network back once the route
        // is gone.
        return vpc.networkId ? failing(reason) : failed(reason);
      }
      const isEncrypted = this.known.all.some((host) => host.wantsEncryption);
      const overlay = hostId ? undefined : { hostsRange: hostsRangeOf(cidrBlock), isEncrypted };
      await this.networks.create(ownerOf(vpc), cidrBlock, routerOf(cidrBlock), overlay);
      network = await this.networks.inspect(ownerOf(vpc));
      if (!network) return again(SOON_MS, 'Its network is being made.');
    }
    if (spanning) await onHost(spanning.hostId, () => this.reattachContainers(vpc));

    const networkId = network.id;
    if (vpc.status === 'active' && vpc.networkId === networkId && !vpc.statusReason) return done();
    await run.write(async () => {
      // A request to span the hosts may have come meanwhile.
      const now = await this.vpcs.findOneOrFail({
        where: { id },
        lock: FOR_NO_KEY_UPDATE,
      });
      if (now.deletedAt || now.hostId !== hostId) return;
      await this.vpcs.update(id, {
        status: 'active',
        statusReason: null,
        networkId,
        spanning: null,
      });
      if (vpc.networkId !== networkId) {
        await this.recordEvent(vpc, 'active', { previous_status: vpc.status });
      }
      if (!spanning) return;
      await this.placements.release(id);
      await this.placements.wakePlacedOn(spanning.hostId);
      await this.ledger.setHost(null, id);
    });
    return done();
  }

  /** The firewall comes first, so that no tenant is ever on a network without it. */
  private async isFreeOfRoutes({ id, cidrBlock }: Vpc, hostId: string, run: Run): Promise<boolean> {
    const { routes } = (await this.firewall.enforce({ id })).network;
    if (!routes.some((route) => overlaps(route, cidrBlock))) return true;
    await run.write(() => this.hosts.publishRoutes(hostId, routes));
    return false;
  }

  /**
   * Undefined once the bridge is gone. The gateway container is removed too, since an overlay's
   * gateway has another address.
   */
  private async leaveBridge(vpc: Vpc, run: Run): Promise<Outcome | undefined> {
    const { id, spanning, statusReason } = vpc;
    const network = await this.networks.inspect(ownerOf(vpc));
    if (!spanning || !network || network.isOverlay) return undefined;
    if (!spanning.guests) {
      spanning.sinceMs ??= Date.now();
      await run.write(() => this.vpcs.update(id, { spanning }));
      const leftMs = spanning.sinceMs + QUIET_MS - Date.now();
      if (leftMs > 0) return again(leftMs, statusReason ?? SPANNING_REASON);
      await this.containers.removeAllOf(id);
      spanning.guests = await this.networks.endpointsOf(ownerOf(vpc));
      await run.write(() => this.vpcs.update(id, { spanning }));
    }
    const isGone = await this.networks.remove(ownerOf(vpc));
    return isGone ? undefined : again(SOON_MS, 'Its bridge is being removed.');
  }

  /**
   * The containers have kept running meanwhile. One that has since stopped is attached by its own
   * reconciler.
   */
  private async reattachContainers(vpc: Vpc): Promise<void> {
    for (const { containerId, ...endpoint } of vpc.spanning?.guests ?? []) {
      const container = await this.containers.inspect(containerId);
      const isUp = container?.phase === 'running' || container?.phase === 'paused';
      if (!isUp || container.addresses.some((address) => address === endpoint.address)) continue;
      const attaching = this.networks.attach(containerId, { network: ownerOf(vpc), ...endpoint });
      await attaching.catch(ignoreNotRunning);
    }
  }

  protected async tearDown(vpc: Vpc): Promise<Outcome> {
    const { id, hostId, spanning, cidrBlock } = vpc;
    if (await this.db.unscoped(Address).existsBy({ vpcId: id })) {
      return again(SOON_MS, 'Waiting for what is in it to be deleted.');
    }
    if ((await this.orphans.blocks()).some((block) => contains(cidrBlock, block))) {
      return blocked(SECOND_MS, 'An orphan is in it, which an operator must delete.');
    }
    const gatewayHostIds = hostId ? [hostId] : this.known.available.map((host) => host.id);
    await awaitAll(gatewayHostIds.map((it) => onHost(it, () => this.containers.removeAllOf(id))));
    if (spanning) await onHost(spanning.hostId, () => this.remove(vpc));
    const isGone = await this.onItsHost(vpc, () => this.remove(vpc));
    if (!isGone) return again(SOON_MS, 'Its network is being removed.');
    return gone();
  }

  private async remove(vpc: Vpc): Promise<boolean> {
    return (await this.containers.removeAllOf(vpc.id)) && this.networks.remove(ownerOf(vpc));
  }
}
