import { EGRESS_BRIDGE } from '#platform';
import type { Rule } from './rule.entity.js';

/** A rule whose other side has been resolved to addresses and blocks that do not overlap. */
interface ResolvedRule extends Pick<Rule, 'protocol' | 'portMin' | 'portMax'> {
  peers: string[];
}

/** What all of one member's groups allow together. */
export interface Policy {
  ingress: ResolvedRule[];
  /** Undefined if no group has an egress rule, which leaves egress open. */
  egress?: ResolvedRule[];
}

export const NFT_TABLE = 'inet cloudyard';
const STATEFUL = 'ct state established,related accept';

/**
 * Removes the table whether or not it exists. nftables applies this and the rest of the file
 * atomically.
 */
export const OPEN_RULESET = `table ${NFT_TABLE}\ndelete table ${NFT_TABLE}\n`;

function accepting(side: 'saddr' | 'daddr', rules: ResolvedRule[]): string {
  return rules
    .filter(({ peers }) => peers.length > 0)
    .map(({ peers, protocol, portMin, portMax }) => {
      const only = protocol === 'all' ? '' : `meta l4proto ${protocol}`;
      const range = portMin === portMax ? portMin : `${portMin}-${portMax}`;
      const ports = portMin === null ? '' : `th dport ${range}`;
      return `ip ${side} { ${peers.join(', ')} } ${only} ${ports} accept`;
    })
    .join('\n');
}

const chain = (name: string, head: string, ...rules: string[]) =>
  `chain ${name} {\n${[head, ...rules].join('\n')}\n}`;

const dropping = (hook: string, ...rules: string[]) =>
  chain(hook, `type filter hook ${hook} priority 0; policy drop;`, STATEFUL, ...rules);

const table = (...chains: string[]) =>
  `${OPEN_RULESET}table ${NFT_TABLE} {\n${chains.join('\n')}\n}\n`;

/**
 * The ruleset for a member's own network namespace.
 * @param trusted addresses that are always accepted.
 */
export function memberRuleset({ ingress, egress }: Policy, trusted: string[]): string {
  const always = { peers: trusted, protocol: 'all', portMin: null, portMax: null } as const;
  return table(
    dropping('input', 'iifname lo accept', accepting('saddr', [always, ...ingress])),
    egress ? dropping('output', 'oifname lo accept', accepting('daddr', egress)) : '',
  );
}

/**
 * The ruleset for a forwarder, which passes its own TCP `ports` on to the member at `to`, and
 * nothing else.
 */
export function forwarderRuleset(
  { address, ports, to }: { address: string; ports: number[]; to: string },
  policy?: Policy,
): string {
  const own = `{ ${address}, ${EGRESS_BRIDGE.block} }`;
  const redirect = `ip daddr ${own} tcp dport { ${ports.join(', ')} } dnat ip to ${to}`;
  return table(
    chain('prerouting', 'type nat hook prerouting priority -100;', redirect),
    chain('postrouting', 'type nat hook postrouting priority 100;', 'ct status dnat masquerade'),
    chain('admit', policy ? accepting('saddr', policy.ingress) : 'accept'),
    dropping('forward', 'ct status dnat jump admit'),
  );
}
