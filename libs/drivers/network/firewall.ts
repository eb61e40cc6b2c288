import { Inject, Injectable } from '@nestjs/common';
import { currentHostId, VPC_API_ADDRESS, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { TOOLBOX_IMAGE } from '../docker/images.js';
import { Labels } from '../docker/labels.js';
import { shellScript } from '../docker/scripts.js';
import { HelperContainers } from '../docker/helper-containers.js';
import type { HelperOwner } from '../docker/helper-containers.js';
import { firewallRules, removalRules, peerRules, readHostNetwork } from './firewall-rules.js';
import type { HostNetwork } from './firewall-rules.js';

const loadRules = shellScript('network/scripts/load-host-rules.sh');
const enforceRules = shellScript('network/scripts/enforce-host-rules.sh');
/** An empty ruleset, which changes nothing. The first run on a host only reads its network. */
const NO_RULES_YET = '';

/** Keeps VPCs away from the host, its LAN and link-local addresses. */
@Injectable()
export class Firewall {
  /** The rules that were last loaded, by host id. */
  private readonly rules = new Map<string, string>();

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly helpers: HelperContainers,
    private readonly labels: Labels,
  ) {}

  /**
   * Loads the rules, and resolves to the host's current network.
   * @param peers are the only addresses from which the host accepts Swarm traffic.
   */
  async enforce(helperOwner: HelperOwner, peers?: string[]): Promise<HostNetwork> {
    const { bridgePrefix } = this.labels;
    const swarmRules = peers ? peerRules(bridgePrefix, peers) : '';
    const apply = (rules: string) =>
      this.run(helperOwner, enforceRules(rules + swarmRules, VPC_API_ADDRESS));

    // The rules depend on the host's network, which seldom changes. So one helper usually both
    // loads them and reads the network.
    const applied = this.rules.get(currentHostId()) ?? NO_RULES_YET;
    const network = readHostNetwork(await apply(applied), bridgePrefix);
    const rules = firewallRules(bridgePrefix, network, this.settings.CLOUDYARD_VPC_EGRESS_ALLOW);
    if (rules !== applied) await apply(rules);
    this.rules.set(currentHostId(), rules);
    return network;
  }

  /** Removes the rules from a host that is leaving the installation. */
  async remove(helperOwner: HelperOwner): Promise<void> {
    await this.run(helperOwner, loadRules(removalRules(this.labels.bridgePrefix)));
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
