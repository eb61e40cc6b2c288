import { Injectable } from '@nestjs/common';
import { contains } from '#resources/vpcs';
import type { VpcNetwork } from '#resources/vpcs';
import { Rule } from './rule.entity.js';
import { forwarderRuleset, memberRuleset } from './ruleset.js';
import type { Policy } from './ruleset.js';
import { SecurityGroupsStore } from './security-groups.store.js';

const asBlock = (address: string) => (address.includes('/') ? address : `${address}/32`);

/** Builds the nftables ruleset for a network namespace. The same rows always give the same text. */
@Injectable()
export class RulesetBuilder {
  constructor(private readonly store: SecurityGroupsStore) {}

  /**
   * Undefined for a resource that is in no group. The gateway is trusted, since readiness checks
   * come from it.
   */
  async forMember(memberId: string, network: VpcNetwork): Promise<string | undefined> {
    const policy = await this.policyOf(memberId, network);
    if (!policy) return undefined;
    const forwarders = await this.store.forwardersOf([memberId]);
    const trusted = [network.gatewaySource, ...forwarders.map(({ address }) => address).sort()];
    return memberRuleset(policy, trusted);
  }

  /**
   * For a member that is several containers, which reach each other whatever the rules are, and nothing
   * else. So egress rules do not apply.
   */
  async forParts(memberId: string, network: VpcNetwork, addresses: string[]) {
    const policy = await this.policyOf(memberId, network);
    const trusted = [network.gatewaySource, ...addresses.toSorted()];
    return policy && memberRuleset({ ingress: policy.ingress }, trusted);
  }

  async forForwarder(
    memberId: string,
    network: VpcNetwork,
    forwarding: Parameters<typeof forwarderRuleset>[0],
  ): Promise<string> {
    return forwarderRuleset(forwarding, await this.policyOf(memberId, network));
  }

  /** Whether a member's groups let one of these blocks connect to a TCP port. */
  async admits(memberId: string, network: VpcNetwork, port: number, sources: string[]) {
    const policy = await this.policyOf(memberId, network);
    if (!policy) return true;
    return policy.ingress
      .filter(({ protocol }) => protocol === 'tcp' || protocol === 'all')
      .filter(({ portMin, portMax }) => port >= (portMin ?? port) && port <= (portMax ?? port))
      .flatMap(({ peers }) => peers)
      .some((peer) => sources.some((source) => contains(asBlock(peer), asBlock(source))));
  }

  private async policyOf(memberId: string, network: VpcNetwork): Promise<Policy | undefined> {
    const groupIds = await this.store.groupIdsOf(memberId);
    if (groupIds.length === 0) return undefined;
    const rules = await this.store.rulesInCreationOrder(groupIds);
    const sourceGroupIds = rules.flatMap(({ sourceGroupId }) => sourceGroupId ?? []);
    const sources = await this.store.membersByAddress(sourceGroupIds);
    const peersOf = ({ cidr, sourceGroupId, direction }: Rule) => {
      if (cidr) return direction === 'ingress' ? withHost(cidr, network.routerAddress) : [cidr];
      return sources
        .filter(({ groupId }) => groupId === sourceGroupId)
        .flatMap((it) => it.address ?? []);
    };
    const resolve = (direction: Rule['direction']) =>
      rules
        .filter((rule) => rule.direction === direction)
        .map((rule) => ({ ...rule, peers: peersOf(rule) }));
    const egress = resolve('egress');
    return { ingress: resolve('ingress'), egress: egress.length > 0 ? egress : undefined };
  }
}

/**
 * The engine relays traffic that is sent to the host's loopback, so such traffic arrives from the
 * VPC's router.
 */
function withHost(cidr: string, router: string): string[] {
  const isNeeded = contains(cidr, '127.0.0.1/32') && !contains(cidr, `${router}/32`);
  return isNeeded ? [cidr, router] : [cidr];
}
