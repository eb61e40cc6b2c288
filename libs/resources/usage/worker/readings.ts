// From a round to each resource's figures. A sum that would lack a part is a gap. All of it is pure.
import type { Metered, Traffic } from '#resources/model';
import type { Figures } from '../history/history.entity.js';
import type { Reading } from '../history/history.store.js';
import { sampleOf, withParts } from './round.js';
import type { Round } from './round.js';

function sumOf(values: (number | undefined)[]): number | undefined {
  const known = values.filter((value) => value !== undefined);
  return known.length > 0 && known.length === values.length
    ? known.reduce((a, b) => a + b)
    : undefined;
}

function trafficOf(parts: Metered[], round: Round): Traffic | undefined {
  const all = parts.flatMap(({ id }) => round.traffic.get(id) ?? []);
  if (all.length === 0) return undefined;
  const sum = (field: keyof Traffic) => all.reduce((total, it) => total + it[field], 0);
  const longest = Math.max(...all.map(({ seconds }) => seconds));
  return {
    // Each balancer that an instance is behind has counted the same time.
    seconds: Math.min(longest, round.seconds || longest),
    requests: sum('requests'),
    responses: sum('responses'),
    errors: sum('errors'),
    latencyMs: sum('latencyMs'),
  };
}

function figuresOf(parts: Metered[], round: Round): Figures {
  const sampled = parts.map((part) => ({ part, ...sampleOf(part, round) }));
  // A container that does not run on a host that has answered is known to add nothing.
  const mayRun = sampled.filter(({ part, host, used }) => part.container && (used ?? !host));
  const onDisk = sampled.filter(
    (it) => it.part.storageBytes !== undefined || (it.part.hasOwnDisk && (it.used ?? !it.host)),
  );
  return {
    cpus: sumOf(
      mayRun.map(({ host, used }) =>
        used && host?.seconds ? used.cpuSeconds / host.seconds : undefined,
      ),
    ),
    memoryBytes: sumOf(mayRun.map(({ used }) => used?.memoryBytes)),
    diskBytes: sumOf(onDisk.map(({ part }) => part.diskBytes)),
    traffic: trafficOf(parts, round),
  };
}

export const readingsOf = (round: Round): Reading[] =>
  withParts(round.resources).flatMap(({ resource, parts }) => {
    const { id, tenantId, type, name, partOf = null } = resource;
    return type ? [{ id, tenantId, type, name, partOf, figures: figuresOf(parts, round) }] : [];
  });
