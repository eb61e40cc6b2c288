// From a round to what it adds to the monthly reports. All of it is pure.
import { BYTES_PER_GB, BYTES_PER_MB, HOUR_MS, SECOND_MS } from '#platform';
import { INSTANCE_TYPES } from '#resources/instances';
import type { Metered, Reservation } from '#resources/model';
import { AMOUNTS, monthOf } from '../reports/report.entity.js';
import type { Amounts } from '../reports/report.entity.js';
import type { Charge } from '../reports/reports.store.js';
import { sampleOf, withParts } from './round.js';
import type { Round } from './round.js';

const HOUR_SECONDS = HOUR_MS / SECOND_MS;
const NOTHING = Object.fromEntries(AMOUNTS.map((name) => [name, 0])) as Amounts;

/** For an hour. What has no type costs as much as the smallest type that would hold it. */
function priceOf({ instanceType, cpus, memoryBytes }: Reservation): number {
  const type =
    INSTANCE_TYPES.find(({ id }) => id === instanceType) ??
    INSTANCE_TYPES.find(
      ({ vcpus, memoryMb }) => vcpus >= cpus && memoryMb * BYTES_PER_MB >= memoryBytes,
    );
  return type?.price ?? Math.max(...INSTANCE_TYPES.map(({ price }) => price));
}

function hoursAlive({ createdAt, deletedAt }: Metered, fromMs: number, toMs: number): number {
  const endMs = Math.min(toMs, deletedAt?.getTime() ?? Infinity);
  return Math.max(endMs - Math.max(fromMs, createdAt.getTime()), 0) / HOUR_MS;
}

const reservedIn = (
  hours: number,
  { reservation, storageBytes = 0 }: Metered,
): Partial<Amounts> => ({
  reserved_storage_gb_hours: (hours * storageBytes) / BYTES_PER_GB,
  ...(reservation && {
    instance_hours: hours,
    reserved_vcpu_hours: hours * reservation.cpus,
    reserved_memory_gb_hours: (hours * reservation.memoryBytes) / BYTES_PER_GB,
    reserved_cost: hours * priceOf(reservation),
  }),
});

/** Only time that was measured counts. */
function usedIn(round: Round, part: Metered, toMs: number): Partial<Amounts> {
  const { reservation, storageBytes, diskBytes = 0 } = part;
  const hours = hoursAlive(part, toMs - round.seconds * SECOND_MS, toMs);
  const storage = storageBytes !== undefined && {
    used_storage_gb_hours: (hours * diskBytes) / BYTES_PER_GB,
  };
  const { host, used: { cpuSeconds = 0, memoryBytes = 0 } = {} } = sampleOf(part, round);
  if (!reservation || !host?.seconds || hours === 0) return { ...storage };
  const cpuHours = cpuSeconds / HOUR_SECONDS;
  const share = Math.max(
    cpuHours / (hours * reservation.cpus),
    memoryBytes / reservation.memoryBytes,
  );
  return {
    ...storage,
    measured_hours: hours,
    used_vcpu_hours: cpuHours,
    used_memory_gb_hours: (hours * memoryBytes) / BYTES_PER_GB,
    used_cost: hours * priceOf(reservation) * Math.min(share, 1),
  };
}

/**
 * One charge for each month that the time touches, and each resource that is no part of another. A
 * reservation needs no measuring, so it is also counted for a time without a leader.
 */
export function chargesOf(round: Round, fromMs: number, toMs: number): Charge[] {
  const wholes = withParts(round.resources).filter(({ resource }) => !resource.partOf);
  const charges: Charge[] = [];
  for (let startMs = fromMs; startMs < toMs;) {
    const month = monthOf(startMs);
    const endMs = Math.min(monthOf(startMs, 1).getTime(), toMs);
    for (const { resource, parts } of wholes) {
      const amounts = { ...NOTHING };
      for (const part of parts) {
        const used = endMs === toMs && usedIn(round, part, toMs);
        const added = { ...reservedIn(hoursAlive(part, startMs, endMs), part), ...used };
        for (const name of AMOUNTS) amounts[name] += added[name] ?? 0;
      }
      const { id: resourceId, tenantId, type, name } = resource;
      const isCharged = AMOUNTS.some((it) => amounts[it] > 0);
      if (type && isCharged) charges.push({ month, resourceId, tenantId, type, name, ...amounts });
    }
    startMs = endMs;
  }
  return charges;
}
