import { Injectable } from '@nestjs/common';
import { ApiError, Database, invalidField, quote } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Memberships } from './memberships.js';
import { HIGHEST_PORT, presentRule } from './rule.dto.js';
import type { CreateRuleDto } from './rule.dto.js';
import { Rule } from './rule.entity.js';
import type { SecurityGroup } from './security-group.entity.js';
import { SecurityGroupsService } from './security-groups.service.js';

const MAX_RULES_PER_GROUP = 60;

@Injectable()
export class RulesService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly groups: SecurityGroupsService,
    private readonly memberships: Memberships,
    private readonly history: History,
  ) {}

  private get rules() {
    return this.db.owned(Rule, 'rule');
  }

  /** @param group is locked. */
  async add(group: SecurityGroup, request: CreateRuleDto): Promise<Change<Rule>> {
    const { direction, protocol, priority } = request;
    const match = {
      direction,
      protocol,
      ...portsOf(request),
      ...(await this.peerOf(group, request)),
    };
    const duplicate = (await this.rules.find({ groupId: group.id })).find((other) =>
      Object.entries(match).every(([field, value]) => other[field as keyof Rule] === value),
    );
    // Removing one of two identical rules would seem to close a port, and leave it open.
    if (duplicate)
      throw new ApiError('CONFLICT', `The rule ${duplicate.id} of this group allows the same.`);
    await this.rules.assertBelowLimit(MAX_RULES_PER_GROUP, { groupId: group.id });
    const rule = await this.rules.insert({ ...match, groupId: group.id, priority });
    return this.enforce('add_rule', group, rule);
  }

  async remove(id: string): Promise<Change<Rule>> {
    const rule = await this.rules.get(id);
    const group = await this.groups.lock(rule.groupId);
    await this.rules.delete(rule);
    return this.enforce('remove_rule', group, rule);
  }

  private async enforce(verb: string, group: SecurityGroup, rule: Rule): Promise<Change<Rule>> {
    const details = { name: group.name, rule: presentRule(rule) };
    await this.history.record(`security_group.${verb}`, group, details);
    const work = await this.memberships.enforcementWorkOf([group.id], group.tenantId);
    return this.ledger.changeThrough(work, Rule, rule);
  }

  private async peerOf({ vpcId }: SecurityGroup, { cidr, source_group_id: ref }: CreateRuleDto) {
    if (cidr && ref) throw invalidField('cidr', 'and source_group_id cannot both be given');
    if (cidr) return { cidr, sourceGroupId: null };
    if (!ref) throw invalidField('cidr', 'or source_group_id is required; 0.0.0.0/0 is everyone');
    const source = await this.groups.lock(ref, vpcId);
    if (source.vpcId === vpcId) return { cidr: null, sourceGroupId: source.id };
    throw invalidField('source_group_id', `names ${quote(source.name)}, a group of another VPC`);
  }
}

function portsOf({ protocol, port_min, port_max }: CreateRuleDto) {
  const portMin = port_min ?? 1;
  const portMax = port_max ?? port_min ?? HIGHEST_PORT;
  if (portMin > portMax) {
    throw invalidField('port_max', `must not be below port_min, as ${portMax} is below ${portMin}`);
  }
  const hasPorts = protocol === 'tcp' || protocol === 'udp';
  const isEveryPort = portMin === 1 && portMax === HIGHEST_PORT;
  if (!hasPorts && !isEveryPort) {
    throw invalidField(port_min ? 'port_min' : 'port_max', `needs tcp or udp, not ${protocol}`);
  }
  // `port_max` alone could mean that port or all ports up to it, and a guess might open too much.
  if (!port_min && !isEveryPort) throw invalidField('port_min', 'is required with port_max');
  return isEveryPort && !(hasPorts && port_min)
    ? { portMin: null, portMax: null }
    : { portMin, portMax };
}
