import { EXAMPLE_ID, EXAMPLE_TIME, Out } from '#platform';
import { Observed, ObservedDto, observeUnversioned } from '#resources/model';
import { capacityOf } from '../scheduler/placement-rules.js';
import type { Load } from '../scheduler/placement-rules.js';
import type { Placement } from '../scheduler/placement.entity.js';
import { presentTunnel, TunnelDto, tunnelWarningsOf } from '../tunnel/tunnel.dto.js';
import type { HostWarning } from './host-warning.js';
import { HOST_STATUSES, SCHEDULINGS, statusOf } from './host.entity.js';
import type { Host } from './host.entity.js';

const optional = { optional: true };
const decimal = { decimal: true };
const deprecated = { deprecated: true };

/** A host, all the hosts of the installation, and the host's load. */
export interface HostView {
  host: Host;
  hosts: Host[];
  load: Load;
}

class CapacityDto {
  @Out('Reserved by the resources on the host.', 6, decimal) reserved_vcpus!: number;
  @Out('What may be reserved, if there is a limit.', 64, { ...optional, ...decimal })
  max_vcpus?: number;
  @Out('Reserved by the resources on the host.', 6144) reserved_memory_mb!: number;
  @Out('What may be reserved, if there is a limit.', 32_768, optional) max_memory_mb?: number;
}

class HostWarningDto {
  @Out('The kind of problem, for programs.', 'no_bridge_filter') code!: string;
  @Out('What the host lacks, and what that costs.', 'The module br_netfilter is not loaded.')
  problem!: string;
  @Out('What to do on the host.', 'sudo modprobe br_netfilter') remedy!: string;
}

export class HostDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Its name.', 'local') name!: string;
  @Out('As last observed.', 'ready', { enum: HOST_STATUSES }) status!: string;
  @Out('Why it is not ready, or what it waits for; otherwise empty.', '') status_reason!: string;
  @Out('What the host lacks, though it runs workloads.', [HostWarningDto])
  warnings!: HostWarningDto[];
  @Out('Only an `open` one takes new work.', 'open', { enum: SCHEDULINGS }) scheduling!: string;
  @Out("Its engine, unless that is the workers' `DOCKER_HOST`.", 'tcp://10.0.0.6:2376', optional)
  url?: string;
  @Out('The address at which the other hosts reach it.', '10.0.0.6', optional) address?: string;
  @Out('The address that newly published ports bind to.', '0.0.0.0', optional)
  publish_address?: string;
  @Out('The host name that endpoints show to clients.', 'cloud.example.com', optional)
  public_host?: string;
  @Out('Its zone, or empty if it has none.', 'rack-1') zone!: string;
  @Out('Labels by which tenants choose hosts.', { disk: 'ssd' }) labels!: Record<string, string>;
  @Out('Reserved vCPUs may add up to this many times its cores.', 8, { ...optional, ...decimal })
  cpu_overcommit?: number;
  @Out('Reserved memory may add up to this many times its memory.', 1, { ...optional, ...decimal })
  memory_overcommit?: number;
  @Out("Whether it is a manager of the hosts' Swarm.", true) is_manager!: boolean;
  @Out('Whether an operator wants its traffic encrypted. `tunnel` says whether it is.', true)
  encryption!: boolean;
  @Out('Its WireGuard tunnel to the other hosts.', TunnelDto) tunnel!: TunnelDto;
  @Out('When its engine last answered a survey.', EXAMPLE_TIME, optional) seen_at?: Date;
  @Out("Docker's version.", '28.2.2', optional) engine_version?: string;
  @Out('Its cores.', 8, optional) cpus?: number;
  @Out('Its memory.', 34_359_738_368, optional) memory_bytes?: number;
  @Out('How much of its CPU and memory is reserved.', CapacityDto) capacity!: CapacityDto;
  @Out('How many resources are on it. With none, it can be removed.', 12) placements!: number;
  @Out('Deprecated: use `placements`.', 12, deprecated) residents!: number;
  @Out('Blocks that a VPC must stay clear of.', ['192.168.1.0/24']) routes!: string[];
  @Out(
    "Containers, networks and volumes with this installation's label and an unknown id. They are left alone.",
    [],
  )
  orphans!: string[];
  @Out('Deprecated: use `orphans`.', [], deprecated) strays!: string[];
  @Observed() observed!: ObservedDto;
}

export class HostPlacementDto {
  @Out("The resource's id.", EXAMPLE_ID) id!: string;
  @Out('The kind of resource.', 'instance') type!: string;
  @Out('The tenant that owns it.', EXAMPLE_ID) tenant_id!: string;
  @Out('No host has the capacity for it yet.', false) waiting!: boolean;
  @Out('The vCPUs that it reserves.', 1, decimal) vcpus!: number;
  @Out('The memory that it reserves.', 1024) memory_mb!: number;
}

/** The schema's name on the deprecated route. */
export class ResidentDto extends HostPlacementDto {}

const HEALTH_BY_STATUS = {
  unknown: 'progressing',
  joining: 'progressing',
  ready: 'healthy',
  unavailable: 'failed',
  lost: 'failed',
} as const;

const finite = (amount: number) => (Number.isFinite(amount) ? amount : undefined);

function bootWarningsOf({ bootPluginError }: Host): HostWarning[] {
  if (!bootPluginError) return [];
  const problem =
    'Docker refused the boot plugin, so after a reboot the firewall and the disks wait for a worker.';
  const remedy = "Mend what Docker's log gives as the cause, or set CLOUDYARD_BOOT_PLUGIN=off.";
  return [{ code: 'no_boot_plugin', problem: `${problem} ${bootPluginError}`, remedy }];
}

export function presentHost({ host, hosts, load }: HostView): HostDto {
  const capacity = capacityOf(host, hosts);
  const status = statusOf(host, hosts);
  const reason = [...new Set([host.statusReason, host.membershipReason])].join(' ').trim();
  return {
    id: host.id,
    name: host.name,
    status,
    status_reason: reason,
    observed: observeUnversioned(host, { health: HEALTH_BY_STATUS[status], reason }),
    warnings: [
      ...host.warnings,
      ...host.limitWarnings,
      ...bootWarningsOf(host),
      ...tunnelWarningsOf(host, hosts),
      ...(host.floating?.warnings ?? []),
    ],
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
    encryption: host.wantsEncryption,
    tunnel: presentTunnel(host, hosts),
    seen_at: host.seenAt ?? undefined,
    engine_version: host.engineVersion ?? undefined,
    cpus: host.cpus ?? undefined,
    memory_bytes: host.memoryBytes ?? undefined,
    capacity: {
      reserved_vcpus: Number(load.cpus.toFixed(2)),
      max_vcpus: finite(capacity.cpus),
      reserved_memory_mb: load.memoryMb,
      max_memory_mb: finite(capacity.memoryMb),
    },
    placements: load.placements,
    residents: load.placements,
    routes: host.routes,
    orphans: host.orphans,
    strays: host.orphans,
  };
}

export const presentPlacement = (placement: Placement): HostPlacementDto => ({
  id: placement.id,
  type: placement.kind,
  tenant_id: placement.tenantId,
  waiting: placement.isWaiting,
  vcpus: placement.cpus,
  memory_mb: placement.memoryMb,
});
