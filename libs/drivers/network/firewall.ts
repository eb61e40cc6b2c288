import { Inject, Injectable } from '@nestjs/common';
import { currentHostId, VPC_API_ADDRESS, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { TOOLBOX_IMAGE } from '../docker/images.js';
import { Labels } from '../docker/labels.js';
import { shellScript } from '../docker/scripts.js';
import { Tasks } from '../tasks.js';
import type { Runner } from '../tasks.js';
import { firewallRules, noRules, peerRules, readHostNetwork } from './firewall-rules.js';
import type { HostNetwork } from './firewall-rules.js';

const loadRules = shellScript('network/scripts/load-host-rules.sh');
const enforceRules = shellScript('network/scripts/enforce-host-rules.sh');
/** An empty ruleset, which changes nothing. The first run on a host only reads its network. */
const NO_RULES_YET = '';

/** Keeps VPCs away from the host, its LAN and link-local addresses. */
@Injectable()
export class Firewall {
  /** By host. */
  private readonly rules = new Map<string, string>();

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly tasks: Tasks,
    private readonly labels: Labels,
  ) {}

  /**
   * Puts the rules in place, and tells what the host's network looks like now.
   * @param peers the only addresses from which it is to take the Swarm's traffic.
   */
  async enforce(runner: Runner, peers?: string[]): Promise<HostNetwork> {
    const { bridgePrefix } = this.labels;
    const more = peers ? peerRules(bridgePrefix, peers) : '';
    const apply = (rules: string) => this.run(runner, enforceRules(rules + more, VPC_API_ADDRESS));

    // The rules depend on what is seen, which seldom changes, so one helper usually does both.
    const applied = this.rules.get(currentHostId()) ?? NO_RULES_YET;
    const network = readHostNetwork(await apply(applied), bridgePrefix);
    const rules = firewallRules(bridgePrefix, network, this.settings.CLOUDYARD_VPC_EGRESS_ALLOW);
    if (rules !== applied) await apply(rules);
    this.rules.set(currentHostId(), rules);
    return network;
  }

  /** For a host that is no longer ours. */
  async lift(runner: Runner): Promise<void> {
    await this.run(runner, loadRules(noRules(this.labels.bridgePrefix)));
  }

  private run(runner: Runner, cmd: string[]): Promise<string> {
    return this.tasks.run({
      runner,
      image: TOOLBOX_IMAGE,
      cmd,
      grants: { NetworkMode: 'host', CapAdd: ['NET_ADMIN'] },
    });
  }
}
