import { EXAMPLE_ID, EXAMPLE_TIME, Field, Int, OneOf, Out, Ref, Refuses, trimmed } from '#platform';
import { cidrFault } from '#resources/vpcs';
import { DIRECTIONS, PROTOCOLS } from './rule.entity.js';
import type { Rule } from './rule.entity.js';

export const HIGHEST_PORT = 65_535;

const optional = { optional: true };
const PORT = { min: 1, max: HIGHEST_PORT, zeroIsUnset: true, optional: true };

@Refuses(
  { names: /port/, fault: 'is not a field of a rule: use port_min and port_max' },
  { names: /proto/, fault: 'is not a field of a rule: use protocol' },
  { names: /^(type|(is)?egress|outbound)$/, fault: 'is not a field of a rule: use direction' },
  {
    names: /^((rule)?action|access|effect|policy|deny|denied)$/,
    fault: 'is not a field of a rule: rules only allow, and all else is dropped',
  },
)
export class CreateRuleDto {
  @OneOf('Which connections it allows.', DIRECTIONS, { default: 'ingress' })
  direction!: Rule['direction'];
  @OneOf('Ports go with `tcp` and `udp` only.', PROTOCOLS, { default: 'tcp' })
  protocol!: Rule['protocol'];
  @Int('Without ports, the rule is for every port. 0 is unset.', 80, PORT) port_min?: number;
  @Int('By default `port_min`. 0 is unset.', 80, PORT) port_max?: number;

  @Field('The other side: an IPv4 block, or one address.', '0.0.0.0/0', {
    optional: true,
    schema: { type: 'string' },
    tidy: (given) => {
      const text = trimmed(given);
      return typeof text === 'string' && /^(\d+\.){3}\d+$/.test(text) ? `${text}/32` : text;
    },
    fault: (value) => cidrFault(typeof value === 'string' ? value : ''),
  })
  cidr?: string;

  @Ref("The other side, in place of `cidr`: a group's members.", '', optional)
  source_group_id?: string;

  @Int('Orders the list. Rules only allow, so their order has no effect on traffic.', 100, {
    min: 0,
    max: 1_000_000,
    default: 0,
  })
  priority!: number;
}

export const RULE_EXAMPLES = {
  'HTTP from anywhere': { protocol: 'tcp', port_min: 80, cidr: '0.0.0.0/0' },
  'Postgres from another group': { protocol: 'tcp', port_min: 5432, source_group_id: 'web' },
  'Only HTTPS out': { direction: 'egress', protocol: 'tcp', port_min: 443, cidr: '0.0.0.0/0' },
};

export class RuleDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Its group.', EXAMPLE_ID) group_id!: string;
  @Out('Which connections it allows.', 'ingress', { enum: DIRECTIONS }) direction!: string;
  @Out('Its protocol.', 'tcp', { enum: PROTOCOLS }) protocol!: string;
  @Out('Left out for every port.', 80, optional) port_min?: number;
  @Out('Left out for every port.', 80, optional) port_max?: number;
  @Out('The other side. Empty if that is a group.', '0.0.0.0/0') cidr!: string;
  @Out('The group whose members are the other side.', EXAMPLE_ID, optional)
  source_group_id?: string;
  @Out('Orders the list.', 100) priority!: number;
  @Out('When it was made.', EXAMPLE_TIME) created_at!: Date;
}

export const presentRule = (rule: Rule): RuleDto => ({
  id: rule.id,
  group_id: rule.groupId,
  direction: rule.direction,
  protocol: rule.protocol,
  port_min: rule.portMin ?? undefined,
  port_max: rule.portMax ?? undefined,
  cidr: rule.cidr ?? '',
  source_group_id: rule.sourceGroupId ?? undefined,
  priority: rule.priority,
  created_at: rule.createdAt,
});
