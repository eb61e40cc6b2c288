import { EXAMPLE_ID, EXAMPLE_TIME, Out } from '#platform';
import { Observed, ObservedDto, observeUnversioned } from '#resources/model';
import { roomOf } from '../scheduler/placement-rules.js';
import type { Load } from '../scheduler/placement-rules.js';
import type { Placement } from '../scheduler/placement.entity.js';
import { HOST_STATUSES, SCHEDULINGS, statusOf } from './host.entity.js';
import type { Host } from './host.entity.js';

const optional = { optional: true };
const decimal = { decimal: true };

/** A host among all the others, and what it carries. */
export interface HostView {
  host: Host;
  hosts: Host[];
  load: Load;
}

class CapacityDto {
  @Out('Reserved by what is on it.', 6, decimal) reserved_vcpus!: number;
  @Out('What may be reserved, if there is a limit.', 64, { ...optional, ...decimal })
  max_vcpus?: number;
  @Out('Reserved by what is on it.', 6144) reserved_memory_mb!: number;
  @Out('What may be reserved, if there is a limit.', 32_768, optional) max_memory_mb?: number;
}

export class HostDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Its name.', 'local') name!: string;
  @Out('As last observed.', 'ready', { enum: HOST_STATUSES }) status!: string;
  @Out('Why it is not ready, or what it waits for; otherwise empty.', '') status_reason!: string;
  @Out('Only an `open` one takes new work.', 'open', { enum: SCHEDULINGS }) scheduling!: string;
  @Out("Its engine, unless that is the workers' `DOCKER_HOST`.", 'tcp://10.0.0.6:2376', optional)
  url?: string;
  @Out('By which the other hosts reach it.', '10.0.0.6', optional) address?: string;
  @Out('As set.', '0.0.0.0', optional) publish_address?: string;
  @Out('As set.', 'cloud.example.com', optional) public_host?: string;
  @Out('Empty for none.', 'rack-1') zone!: string;
  @Out('As set.', { disk: 'ssd' }) labels!: Record<string, string>;
  @Out('As set.', 8, { ...optional, ...decimal }) cpu_overcommit?: number;
  @Out('As set.', 1, { ...optional, ...decimal }) memory_overcommit?: number;
  @Out("Whether it has a vote in the hosts' Swarm.", true) is_manager!: boolean;
  @Out('When its engine last answered a survey.', EXAMPLE_TIME, optional) seen_at?: Date;
  @Out("Docker's version.", '28.2.2', optional) engine_version?: string;
  @Out('Its cores.', 8, optional) cpus?: number;
  @Out('Its memory.', 34_359_738_368, optional) memory_bytes?: number;
  @Out('How much of those is given away.', CapacityDto) capacity!: CapacityDto;
  @Out('How many resources are on it. With none, it can be removed.', 12) residents!: number;
  @Out('Blocks that a VPC must stay clear of.', ['192.168.1.0/24']) routes!: string[];
  @Out("What has this installation's label and an unknown id. It is left alone.", [])
  strays!: string[];
  @Observed() observed!: ObservedDto;
}

export class ResidentDto {
  @Out("The resource's id.", EXAMPLE_ID) id!: string;
  @Out('What it is.', 'instance') type!: string;
  @Out('Whose it is.', EXAMPLE_ID) tenant_id!: string;
  @Out('It has no room yet, here or elsewhere.', false) waiting!: boolean;
  @Out('What it reserves.', 1, decimal) vcpus!: number;
  @Out('What it reserves.', 1024) memory_mb!: number;
}

const HEALTH_BY_STATUS = {
  unknown: 'progressing',
  joining: 'progressing',
  ready: 'healthy',
  unavailable: 'failed',
  lost: 'failed',
} as const;

const finite = (amount: number) => (Number.isFinite(amount) ? amount : undefined);

export function presentHost({ host, hosts, load }: HostView): HostDto {
  const room = roomOf(host, hosts);
  const status = statusOf(host, hosts);
  const reason = [...new Set([host.statusReason, host.membershipReason])].join(' ').trim();
  return {
    id: host.id,
    name: host.name,
    status,
    status_reason: reason,
    observed: observeUnversioned(host, { health: HEALTH_BY_STATUS[status], reason }),
    scheduling: host.scheduling,
    url: host.url ?? undefined,
    address: host.address ?? undefined,
    publish_address: host.publishAddress ?? undefined,
    public_host: host.publicHost ?? undefined,
    zone: host.zone,
    labels: host.labels,
    cpu_overcommit: host.cpuOvercommit ?? undefined,
    memory_overcommit: host.memoryOvercommit ?? undefined,
    is_manager: host.isManager,
    seen_at: host.seenAt ?? undefined,
    engine_version: host.engineVersion ?? undefined,
    cpus: host.cpus ?? undefined,
    memory_bytes: host.memoryBytes ?? undefined,
    capacity: {
      reserved_vcpus: Number(load.cpus.toFixed(2)),
      max_vcpus: finite(room.cpus),
      reserved_memory_mb: load.memoryMb,
      max_memory_mb: finite(room.memoryMb),
    },
    residents: load.residents,
    routes: host.routes,
    strays: host.strays,
  };
}

export const presentResident = (placement: Placement): ResidentDto => ({
  id: placement.id,
  type: placement.kind,
  tenant_id: placement.tenantId,
  waiting: placement.isWaiting,
  vcpus: placement.cpus,
  memory_mb: placement.memoryMb,
});
