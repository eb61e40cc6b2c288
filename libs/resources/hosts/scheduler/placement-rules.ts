// Which host takes something new: a pure function of the hosts and what they carry.
import { BYTES_PER_MB } from '#platform';
import { haveSwarm, isMember, statusOf } from '../fleet/host.entity.js';
import type { Host } from '../fleet/host.entity.js';

/** A type's limits are seldom reached all at once, but memory that is reached cannot be shared. */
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
  /** The only host that will do, since its volume or its VPC is there. */
  on?: string | null;
  /** Comes first if it fits. */
  prefer?: string;
  wish?: HostSelector | null;
  /** It is of no use beside another of its flock. */
  mustBeApart?: boolean;
  /** The hosts that cannot give it a port or a disk, each with words that follow "a host that". */
  unfit?: Map<string, string>;
}

export interface Load extends Size {
  residents: number;
  /** How many of them are of the flock that is asked for. */
  flock: number;
}

export const NO_LOAD: Load = { cpus: 0, memoryMb: 0, residents: 0, flock: 0 };

/** With an obstacle it fits nowhere, and `hostId` is where it comes closest. */
export interface Choice {
  hostId: string;
  obstacle?: string;
}

/** What may be reserved of it. A host that is alone has no limit unless an operator sets one. */
export function roomOf(host: Host, hosts: Host[]): Size {
  const times = (own: number | null, usual: number, amount: number | null) =>
    (own === null && hosts.length === 1) || amount === null ? Infinity : amount * (own ?? usual);
  const memoryMb = host.memoryBytes === null ? null : host.memoryBytes / BYTES_PER_MB;
  return {
    cpus: times(host.cpuOvercommit, DEFAULT_OVERCOMMIT.cpu, host.cpus),
    memoryMb: Math.floor(times(host.memoryOvercommit, DEFAULT_OVERCOMMIT.memory, memoryMb)),
  };
}

export function lackOf(size: Size, load: Size, room: Size): string | undefined {
  const lacks = (of: keyof Size) => size[of] > 0 && load[of] + size[of] > room[of] + 1e-9;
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

/** Work that has nowhere else to go waits at its host for an engine that is away. */
function absenceOf(host: Host, hosts: Host[], isOnlyChoice: boolean): string | undefined {
  if (host.scheduling !== 'open') return 'takes no new work';
  const status = statusOf(host, hosts);
  if (status === 'lost') return 'is lost';
  if (!isMember(host, hosts)) return 'has not joined the others';
  return status === 'ready' || isOnlyChoice ? undefined : 'is not answering';
}

/** @param hosts all of them, oldest first, and at least one. */
export function choose(
  size: Size,
  terms: PlacementConstraints,
  hosts: Host[],
  loads: Map<string, Load>,
): Choice {
  const { on, prefer, wish, mustBeApart, unfit } = terms;
  const loadOf = ({ id }: Host) => loads.get(id) ?? NO_LOAD;
  const flockIn = ({ zone }: Host) =>
    hosts.reduce((sum, it) => sum + (it.zone === zone ? loadOf(it).flock : 0), 0);

  const verdicts = hosts
    .filter(({ id }) => !on || id === on)
    .map((host) => {
      const load = loadOf(host);
      const room = roomOf(host, hosts);
      // From the most lasting to the most passing.
      const obstacles = [
        mismatchOf(host, wish ?? {}),
        unfit?.get(host.id),
        absenceOf(host, hosts, Boolean(on) || !haveSwarm(hosts)),
        mustBeApart && load.flock > 0 ? 'has another of its servers' : undefined,
        lackOf(size, load, room),
      ];
      const fullness = Math.max(load.cpus / room.cpus, load.memoryMb / room.memoryMb);
      const rank = [
        Number(host.scheduling === 'removing'),
        ...obstacles.map((it) => Number(Boolean(it))),
        ...[Number(host.id !== prefer), load.flock, flockIn(host), fullness, load.residents],
      ];
      return { hostId: host.id, obstacle: obstacles.find(Boolean), rank };
    })
    .sort((a, b) => a.rank.map((it, at) => it - (b.rank[at] ?? 0)).find(Boolean) ?? 0);

  const [best] = verdicts;
  if (!best) throw new Error(`There is no host ${on ?? ''}`);
  const { hostId, obstacle } = best;
  if (!obstacle) return { hostId };
  if (on && hosts.length > 1)
    return { hostId, obstacle: `Its VPC or its volume is on one host, which ${obstacle}.` };
  return { hostId, obstacle: `No host can take it: ${tally(verdicts.map((it) => it.obstacle))}.` };
}

function tally(obstacles: (string | undefined)[]): string {
  const phrase = (obstacle?: string) => {
    const count = obstacles.filter((it) => it === obstacle).length;
    return `${count === 1 ? 'one' : `each of ${count}`} ${obstacle ?? ''}`;
  };
  return [...new Set(obstacles)].map(phrase).join(', ');
}
