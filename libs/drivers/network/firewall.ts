import { Inject, Injectable } from '@nestjs/common';
import { currentHostId, VPC_API_ADDRESS, WORKER_SETTINGS } from '#platform';
import type { TunnelPolicy, WorkerSettings } from '#platform';
import { HelperContainers } from '../docker/helper-containers.js';
import type { HelperOwner } from '../docker/helper-containers.js';
import { TOOLBOX_IMAGE } from '../docker/images.js';
import { Labels } from '../docker/labels.js';
import { shellScript } from '../docker/scripts.js';
import {
  firewallRules,
  isolationRules,
  peerRules,
  relayPortOf,
  removalRules,
} from './firewall-rules.js';
import { hasStubResolver, readHostFeatures, readHostNetwork, resolversIn } from './host-report.js';
import type { HostNetwork } from './host-report.js';

const loadRules = shellScript('network/scripts/load-host-rules.sh');
const enforceRules = shellScript('network/scripts/enforce-host-rules.sh');

/** Keeps VPCs away from the host, its LAN and link-local addresses. */
@Injectable()
export class Firewall {
  /** As last read, by host id. */
  private readonly networks = new Map<string, HostNetwork>();

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly helpers: HelperContainers,
    private readonly labels: Labels,
  ) {}

  /**
   * Loads the rules, and resolves to the host's current network and features.
   * @param peers are the only addresses from which the host accepts Swarm traffic.
   * @param tunnel says what may pass between the hosts only when it is encrypted.
   */
  async enforce(helperOwner: HelperOwner, peers?: string[], tunnel?: TunnelPolicy | null) {
    const { bridgePrefix } = this.labels;
    const rest = [isolationRules(bridgePrefix), VPC_API_ADDRESS, relayPortOf(bridgePrefix)];
    const apply = (rules: string) => this.run(helperOwner, enforceRules(rules, ...rest));

    // The rules depend on the host's network, which seldom changes. So one helper usually both
    // loads them and reads the network.
    const known = this.networks.get(currentHostId());
    const applied = this.rulesFor(known, peers, tunnel);
    const report = await apply(applied);
    const network = readHostNetwork(report, bridgePrefix);
    if (hasStubResolver(report)) network.resolvers = await this.upstreamResolvers(helperOwner);
    const rules = this.rulesFor(network, peers, tunnel);
    if (rules !== applied) await apply(rules);
    this.networks.set(currentHostId(), network);
    return { network, features: readHostFeatures(report) };
  }

  /** The first run on a host does not know its network yet, and leaves the main table as it is. */
  rulesFor(
    network?: Omit<HostNetwork, 'routes'>,
    peers?: string[],
    tunnel?: TunnelPolicy | null,
  ): string {
    const { CLOUDYARD_VPC_EGRESS_ALLOW: allowed } = this.settings;
    const main = network ? firewallRules(this.labels, network, allowed) : '';
    return peers ? main + peerRules(this.labels.bridgePrefix, peers, tunnel) : main;
  }

  /** Removes the rules from a host that is leaving the installation. */
  async remove(helperOwner: HelperOwner): Promise<void> {
    await this.run(helperOwner, loadRules(removalRules(this.labels.bridgePrefix)));
  }

  /**
   * Behind systemd-resolved's stub, Docker takes the real servers from that service's own file. It
   * lists them in the resolv.conf of a container that is not on the host's network.
   */
  private async upstreamResolvers(helperOwner: HelperOwner): Promise<string[]> {
    const cmd = ['cat', '/etc/resolv.conf'];
    return resolversIn(
      await this.helpers.run({ helperOwner, image: TOOLBOX_IMAGE, cmd, hostConfig: {} }),
    );
  }

  private run(helperOwner: HelperOwner, cmd: string[]): Promise<string> {
    return this.helpers.run({
      helperOwner,
      image: TOOLBOX_IMAGE,
      cmd,
      hostConfig: { NetworkMode: 'host', CapAdd: ['NET_ADMIN'] },
    });
  }
}
