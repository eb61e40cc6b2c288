import { EXAMPLE_ID, EXAMPLE_TIME, Out, quote } from '#platform';
import { withReason } from '#reconcile';
import { Observed, ObservedDto, observeUnversioned } from '#resources/model';
import { Address, NOT_UNICAST } from '../fleet/host-request.dto.js';
import { Host, isAnswering } from '../fleet/host.entity.js';
import { FloatingAddress } from './floating-address.entity.js';

const USES = ['published_ports', 'elastic_ip'] as const;

export interface FloatingAddressView {
  floating: FloatingAddress;
  hosts: Host[];
}

export class AddFloatingAddressDto {
  @Address('An unused address in a network that the hosts are on.', '10.0.0.100', NOT_UNICAST)
  address!: string;
}

export class FloatingAddressDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('The address.', '10.0.0.100') address!: string;
  @Out('What it leads to. One in `CLOUDYARD_ELASTIC_IPS` is an elastic IP.', USES[0], {
    enum: USES,
  })
  use!: string;
  @Out('The host that was last seen to have it.', EXAMPLE_ID, { optional: true }) host_id?: string;
  @Out('When it was added.', EXAMPLE_TIME) created_at!: Date;
  @Observed() observed!: ObservedDto;
}

export const holdersOf = (address: string, hosts: Host[]): Host[] =>
  hosts.filter((host) => isAnswering(host) && host.floating?.held.includes(address));

/** A host that publishes on loopback still takes an address. The other warnings keep it from that. */
const mayTakeAddresses = (host: Host) =>
  isAnswering(host) &&
  (host.floating?.warnings ?? []).every(({ code }) => code === 'publishes_on_loopback');

function healthOf({ floating, hosts }: FloatingAddressView) {
  const holders = holdersOf(floating.address, hosts);
  if (holders.length > 1) {
    const names = holders.map(({ name }) => quote(name)).join(' and ');
    const reason = `${names} have it at once. VRRP, which is IP protocol 112, must pass between the hosts.`;
    return { health: 'degraded', reason } as const;
  }
  const [problem] = hosts.flatMap(({ name, floating: observed }) =>
    (observed?.warnings ?? []).map((it) => `On ${quote(name)}: ${it.problem} ${it.remedy}`),
  );
  if (holders.length > 0)
    return { health: problem ? 'degraded' : 'healthy', reason: problem ?? '' } as const;
  if (problem && !hosts.some(mayTakeAddresses))
    return { health: 'failed', reason: problem } as const;
  const waiting = hosts.find(({ floatingReason }) => floatingReason)?.floatingReason;
  return { health: 'progressing', reason: withReason('No host has it yet.', waiting) } as const;
}

export function presentFloatingAddress(view: FloatingAddressView): FloatingAddressDto {
  const { floating, hosts } = view;
  const [holder] = holdersOf(floating.address, hosts);
  return {
    id: floating.id,
    address: floating.address,
    use: floating.forwardsPorts ? 'published_ports' : 'elastic_ip',
    host_id: holder?.id,
    created_at: floating.createdAt,
    observed: observeUnversioned(holder ?? hosts.find(isAnswering) ?? floating, healthOf(view)),
  };
}
