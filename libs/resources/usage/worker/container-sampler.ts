import { Injectable } from '@nestjs/common';
import { Containers, HostCgroups } from '#drivers';
import type { Consumption } from '#drivers';
import { log, onHost, Outage, SECOND_MS, within } from '#platform';
import { KnownHosts } from '#resources/hosts';
import { containerKeyOf } from './round.js';
import type { HostSample } from './round.js';

/** A slow host makes a gap in its own figures, and delays the others' by no more than this. */
const TIMEOUT_MS = 8 * SECOND_MS;

interface Counters {
  atMs: number;
  /** By container id. */
  consumption: Map<string, Consumption>;
  /** The `containerKeyOf` of each, or undefined for a container that is not ours. */
  keys: Map<string, string | undefined>;
}

function sampleBetween(last: Counters | undefined, now: Counters): HostSample {
  const containers: HostSample['containers'] = new Map();
  for (const [id, { cpuSeconds, memoryBytes }] of now.consumption) {
    const key = now.keys.get(id);
    const before = last?.consumption.get(id)?.cpuSeconds ?? 0;
    // A container that is new, or that has been restarted, has counted from 0.
    if (key)
      containers.set(key, {
        cpuSeconds: cpuSeconds - (before <= cpuSeconds ? before : 0),
        memoryBytes,
      });
  }
  return { seconds: last && (now.atMs - last.atMs) / SECOND_MS, containers };
}

/** Asks each host's agent once for all its containers. Docker is asked only whose a new one is. */
@Injectable()
export class ContainerSampler {
  /** By host id. */
  private last = new Map<string, Counters>();

  constructor(
    private readonly hosts: KnownHosts,
    private readonly cgroups: HostCgroups,
    private readonly containers: Containers,
  ) {}

  /** @param followsLast is false if the last sample is too old to be compared with. */
  async sample(hostIds: Set<string>, followsLast: boolean): Promise<Map<string, HostSample>> {
    const last = followsLast ? this.last : new Map<string, Counters>();
    const now = new Map<string, Counters>();
    const read = async (id: string) => {
      try {
        const reading = onHost(id, () => this.read(last.get(id)));
        now.set(id, await within(TIMEOUT_MS, reading, () => new Outage('The host is slow.')));
      } catch (err) {
        log[err instanceof Outage ? 'debug' : 'warn'](
          { err, host: id },
          "a host's use was not measured",
        );
      }
    };
    await Promise.all([...hostIds].filter((id) => this.hosts.isAvailable(id)).map(read));
    this.last = now;
    return new Map([...now].map(([id, counters]) => [id, sampleBetween(last.get(id), counters)]));
  }

  private async read(last?: Counters): Promise<Counters> {
    const consumption = await this.cgroups.consumption();
    const atMs = performance.now();
    const ids = [...consumption.keys()];
    if (last && ids.every((id) => last.keys.has(id))) return { atMs, consumption, keys: last.keys };
    const ours = new Map(
      (await this.containers.list()).map(({ id, owner }) => [id, containerKeyOf(owner)]),
    );
    return { atMs, consumption, keys: new Map(ids.map((id) => [id, ours.get(id)])) };
  }
}
