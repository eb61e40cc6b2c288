import type { Metered, Traffic } from '#resources/model';

/** What one host's containers used since the last round. */
export interface HostSample {
  /** Undefined for the first of a run of samples, which has nothing to be compared with. */
  seconds?: number;
  /** By `containerKeyOf`. One that is not here does not run. */
  containers: Map<string, { cpuSeconds: number; memoryBytes: number }>;
}

/** All that the leader has found in one round. */
export interface Round {
  resources: Metered[];
  /** By host id. A host that did not answer has none. */
  samples: Map<string, HostSample>;
  traffic: Map<string, Traffic>;
  /** Since this leader's last round. 0 if there was none, or if it was long ago. */
  seconds: number;
}

export const containerKeyOf = ({ kind, id }: { kind: string; id: string }): string =>
  `${kind} ${id}`;

/** Its host's sample, and its container's part of that if it runs. */
export function sampleOf({ container }: Metered, { samples }: Round) {
  const host = container && samples.get(container.hostId);
  return { host, used: container && host?.containers.get(containerKeyOf(container)) };
}

/** Each resource, with itself and its parts. */
export function withParts(resources: Metered[]): { resource: Metered; parts: Metered[] }[] {
  const byId = new Map(resources.map((resource) => [resource.id, { resource, parts: [resource] }]));
  for (const part of resources) if (part.partOf) byId.get(part.partOf)?.parts.push(part);
  return [...byId.values()];
}
