// Chooses the host of a new resource, as a pure function of the hosts and their loads.
import { BYTES_PER_MB } from '#platform';
import { haveSwarm, isMember, statusOf } from '../fleet/host.entity.js';
import type { Host } from '../fleet/host.entity.js';

/** Workloads seldom reach their CPU limits all at once, but memory that is in use cannot be shared. */
const DEFAULT_OVERCOMMIT = { cpu: 8, memory: 1 };

/** What a tenant asks of a host. */
export interface HostSelector {
  host_id?: string;
  zone?: string;
  labels?: Record<string, string>;
}

export interface Size {
  cpus: number;
  memoryMb: number;
}

export interface PlacementConstraints {
  /** The only possible host, since the resource's volume or VPC is there. */
  on?: string | null;
  /** A host that is chosen if the resource fits there. */
  prefer?: string;
  selector?: HostSelector | null;
  /** The resource must not share a host with another member of its spread group. */
  mustBeApart?: boolean;
  /**
   * The hosts that lack a port or a disk for the resource, each with words that follow "a host
   * that".
   */
  unfit?: Map<string, string>;
}

export interface Load extends Size {
  placements: number;
  /** How many of the placements are in the spread group of the resource being placed. */
  inSpreadGroup: number;
}

export const NO_LOAD: Load = { cpus: 0, memoryMb: 0, placements: 0, inSpreadGroup: 0 };

/** With an obstacle, the resource fits nowhere, and `hostId` is the host that comes closest. */
export interface HostChoice {
  hostId: string;
  obstacle?: string;
}

/** What may be reserved of a host. An only host has no limit unless an operator sets one. */
export function capacityOf(host: Host, hosts: Host[]): Size {
  const limitOf = (overcommit: number | null, byDefault: number, amount: number | null) => {
    const isUnlimited = overcommit === null && hosts.length === 1;
    return isUnlimited || amount === null ? Infinity : amount * (overcommit ?? byDefault);
  };
  const memoryMb = host.memoryBytes === null ? null : host.memoryBytes / BYTES_PER_MB;
  return {
    cpus: limitOf(host.cpuOvercommit, DEFAULT_OVERCOMMIT.cpu, host.cpus),
    memoryMb: Math.floor(limitOf(host.memoryOvercommit, DEFAULT_OVERCOMMIT.memory, memoryMb)),
  };
}

export function shortageOf(size: Size, load: Size, capacity: Size): string | undefined {
  const lacks = (of: keyof Size) => size[of] > 0 && load[of] + size[of] > capacity[of] + 1e-9;
  if (lacks('memoryMb')) return `lacks ${size.memoryMb} MB of free memory`;
  return lacks('cpus') ? `lacks ${size.cpus} free vCPUs` : undefined;
}

function mismatchOf(
  host: Host,
  { host_id: id, zone, labels = {} }: HostSelector,
): string | undefined {
  if (id && id.toLowerCase() !== host.id) return 'is not the one asked for';
  if (zone && zone.toLowerCase() !== host.zone.toLowerCase()) return `is not in the zone ${zone}`;
  const lacking = Object.entries(labels).find(([key, value]) => host.labels[key] !== value);
  return lacking && `lacks the label ${lacking.join('=')}`;
}

/**
 * A resource that has no other possible host is placed even on one that is not answering, and
 * waits.
 */
function unavailabilityOf(host: Host, hosts: Host[], isOnlyChoice: boolean): string | undefined {
  if (host.scheduling !== 'open') return 'takes no new work';
  const status = statusOf(host, hosts);
  if (status === 'lost') return 'is lost';
  if (!isMember(host, hosts)) return 'has not joined the others';
  return status === 'ready' || isOnlyChoice ? undefined : 'is not answering';
}

/** @param hosts all hosts, oldest first. There is at least one. */
export function chooseHost(
  size: Size,
  constraints: PlacementConstraints,
  hosts: Host[],
  loads: Map<string, Load>,
): HostChoice {
  const { on, prefer, selector, mustBeApart, unfit } = constraints;
  const loadOf = ({ id }: Host) => loads.get(id) ?? NO_LOAD;
  const spreadGroupInZoneOf = ({ zone }: Host) =>
    hosts
      .filter((host) => host.zone === zone)
      .reduce((sum, host) => sum + loadOf(host).inSpreadGroup, 0);
  const candidates = hosts
    .filter(({ id }) => !on || id === on)
    .map((host) => {
      const load = loadOf(host);
      const capacity = capacityOf(host, hosts);
      // Ordered from the most permanent to the most temporary.
      const obstacles = [
        mismatchOf(host, selector ?? {}),
        unfit?.get(host.id),
        unavailabilityOf(host, hosts, Boolean(on) || !haveSwarm(hosts)),
        mustBeApart && load.inSpreadGroup > 0 ? 'has another of its servers' : undefined,
        shortageOf(size, load, capacity),
      ];
      const utilization = Math.max(load.cpus / capacity.cpus, load.memoryMb / capacity.memoryMb);
      const rank = [
        Number(host.scheduling === 'removing'),
        ...obstacles.map((obstacle) => Number(Boolean(obstacle))),
        Number(host.id !== prefer),
        load.inSpreadGroup,
        spreadGroupInZoneOf(host),
        utilization,
        load.placements,
      ];
      return { hostId: host.id, obstacle: obstacles.find(Boolean), rank };
    })
    .sort((one, other) => compareRanks(one.rank, other.rank));

  const [best] = candidates;
  if (!best) throw new Error(on ? `There is no host ${on}` : 'There is no host');
  const { hostId, obstacle } = best;
  if (!obstacle) return { hostId };
  if (on && hosts.length > 1) {
    return { hostId, obstacle: `Its VPC or its volume is on one host, which ${obstacle}.` };
  }
  const obstacles = candidates.flatMap((candidate) => candidate.obstacle ?? []);
  return { hostId, obstacle: `No host can take it: ${summarize(obstacles)}.` };
}

/** The first position at which two ranks differ decides, and the lower rank wins. */
function compareRanks(one: number[], other: number[]): number {
  const differences = one.map((value, index) => value - (other[index] ?? value));
  return differences.find(Boolean) ?? 0;
}

function summarize(obstacles: string[]): string {
  const phrase = (obstacle: string) => {
    const count = obstacles.filter((other) => other === obstacle).length;
    return `${count === 1 ? 'one' : `each of ${count}`} ${obstacle}`;
  };
  return [...new Set(obstacles)].map(phrase).join(', ');
}
