import { Injectable } from '@nestjs/common';
import { Gateway, MAX_FETCHES, Stats } from '#drivers';
import type { FetchResult } from '#drivers';
import { onHost, Outage, SECOND_MS } from '#platform';
import type { MemberSnapshot } from '#resources/scaling-groups';
import { Addresses } from '#resources/vpcs';
import { milliNear, rateOf, readExposition, stemOf, sumOf, withCount } from '#scaling';
import type { Count, Milli, Replica } from '#scaling';
import type { ScaleTarget, WatchedSource } from '../../control-loop/worker/scale-target.js';
import { LOAD_EVERY_MS } from '../../load/group-load.entity.js';
import { NoSample, Sampler } from './sampler.js';

const SAMPLE_EVERY_MS = 2 * SECOND_MS;
const SLOWEST_SCRAPE_MS = 15 * SECOND_MS;
const GRACE_MS = 15 * SECOND_MS;
/** For each tenant. */
const AT_ONCE = { samples: 4, scrapes: 2 };

type Readings = Pick<Replica, 'usage' | 'metrics' | 'sampleAgeSeconds' | 'sampleWindowSeconds'>;

export interface MemberSamples {
  /** By member id. */
  members: Map<string, Readings>;
  /** Why some member has no sample of a metric, by the metric's `keyOf`. */
  gaps: Map<string, string>;
}

type RunningMember = MemberSnapshot & { hostId: string; containerId: string };

const isRunning = (member: MemberSnapshot): member is RunningMember =>
  member.hostId !== null && member.containerId !== null;

interface ResourceUsage {
  cpu: Count[];
  memoryBytes: number;
}

/** By member and metric. A counter has its readings, and a gauge its value. */
type Scrape = Map<string, Count[] | number | { failure: string }>;

/** Samples each member: its CPU and memory from Docker, and its own metrics endpoint. */
@Injectable()
export class MemberMetrics {
  private readonly consumption = new Sampler<ResourceUsage>(AT_ONCE.samples, GRACE_MS);
  private readonly scrapes = new Sampler<Scrape>(AT_ONCE.scrapes, GRACE_MS);

  constructor(
    private readonly stats: Stats,
    private readonly gateway: Gateway,
    private readonly addresses: Addresses,
  ) {}

  latest(target: ScaleTarget): MemberSamples {
    const samples: MemberSamples = { members: new Map(), gaps: new Map() };
    const running = target.group.members.filter(isRunning);
    const scrapedMetricsOf = this.latestScrape(target, running, samples.gaps);
    for (const member of running) {
      const usage = this.latestUsage(target, member, samples.gaps);
      samples.members.set(member.id, { ...usage, metrics: scrapedMetricsOf(member) });
    }
    for (const { key, from } of target.sources) {
      const isKnown = from !== 'resource' || key === 'cpu' || key === 'memory';
      if (!isKnown) samples.gaps.set(key, 'only cpu and memory are measured');
    }
    return samples;
  }

  endPass(): void {
    this.consumption.endPass();
    this.scrapes.endPass();
  }

  /** Usage that no recommender watches is still sampled, slowly, for the load history. */
  private latestUsage(
    { group, sources }: ScaleTarget,
    member: RunningMember,
    gaps: Map<string, string>,
  ) {
    const isWatched = sources.some(({ from }) => from === 'resource');
    const sample = this.consumption.latest({
      // Sampling restarts once the member is ready, since the CPU spent on starting does not count.
      key: `${member.id} ${member.state}`,
      tenantId: group.tenantId,
      everyMs: isWatched ? SAMPLE_EVERY_MS : LOAD_EVERY_MS,
      take: async (before) => {
        const now = await onHost(member.hostId, () => this.stats.consumption(member.containerId));
        if (!now) throw new NoSample(`${member.name} is not running`);
        const cpu = withCount(before?.cpu ?? [], { atMs: Date.now(), total: now.cpuSeconds });
        return { cpu, memoryBytes: now.memoryBytes };
      },
    });
    const usage = new Map<string, Milli>();
    if ('failure' in sample) {
      gaps.set('cpu', sample.failure).set('memory', sample.failure);
      return { usage, sampleAgeSeconds: 0, sampleWindowSeconds: 0 };
    }
    const cpu = rateOf(sample.value.cpu);
    usage.set('memory', milliNear(sample.value.memoryBytes));
    if (cpu) usage.set('cpu', milliNear(cpu.perSecond));
    const sampleAgeSeconds = sample.ageMs / SECOND_MS;
    return { usage, sampleAgeSeconds, sampleWindowSeconds: cpu?.windowSeconds ?? 0 };
  }

  private latestScrape(
    { group, sources }: ScaleTarget,
    running: RunningMember[],
    gaps: Map<string, string>,
  ) {
    const wanted = sources.filter(({ from }) => from === 'pods');
    const batches = Math.ceil(running.length / MAX_FETCHES);
    const sample =
      wanted.length > 0 && batches > 0
        ? this.scrapes.latest({
            key: group.id,
            tenantId: group.tenantId,
            everyMs: Math.min(batches * SAMPLE_EVERY_MS, SLOWEST_SCRAPE_MS),
            take: (before) => this.scrape(group.vpcId, running, wanted, before),
          })
        : undefined;

    return ({ id }: MemberSnapshot) => {
      const metrics = new Map<string, Milli>();
      if (!sample) return metrics;
      for (const { key } of wanted) {
        const found = 'failure' in sample ? sample : sample.value.get(`${id} ${key}`);
        const value = Array.isArray(found) ? rateOf(found)?.perSecond : found;
        if (typeof value === 'number') metrics.set(key, milliNear(value));
        else if (value) gaps.set(key, value.failure);
      }
      return metrics;
    };
  }

  private async scrape(
    vpcId: string,
    members: RunningMember[],
    wanted: WatchedSource[],
    before?: Scrape,
  ) {
    const { gateway } = await this.addresses.networkOf(vpcId);
    const stems = wanted.map(({ name }) => stemOf(name));
    const scrape: Scrape = new Map();
    const fetch = async (batch: MemberSnapshot[]) => {
      const urls = batch.map(({ metricsUrl }) => metricsUrl);
      const pages = await this.gateway.fetch(gateway, urls, stems).catch((error: unknown) => {
        if (!(error instanceof Outage)) throw error;
        return urls.map(() => ({ failure: 'its host is not answering' }));
      });
      const atMs = Date.now();
      for (const [at, { id, metricsUrl }] of batch.entries()) {
        const { series, fault } = seriesIn(pages[at]);
        for (const source of wanted) {
          const { key } = source;
          const sum = sumOf(series, source);
          const earlier = before?.get(`${id} ${key}`);
          const counts = Array.isArray(earlier) ? earlier : [];
          const value = sum?.isCounter ? withCount(counts, { atMs, total: sum.total }) : sum?.total;
          scrape.set(`${id} ${key}`, value ?? { failure: `at ${metricsUrl}, ${fault}` });
        }
      }
    };
    const scrapeHost = async (hostId: string) => {
      const own = members.filter((member) => member.hostId === hostId);
      while (own.length > 0) await onHost(hostId, () => fetch(own.splice(0, MAX_FETCHES)));
    };
    await Promise.all([...new Set(members.map(({ hostId }) => hostId))].map(scrapeHost));
    return scrape;
  }
}

/** `fault` is the explanation for any metric that is not among the series. */
function seriesIn(page: FetchResult = { failure: 'it gave no answer' }) {
  if ('failure' in page) return { series: [], fault: page.failure };
  if (page.status !== 200) return { series: [], fault: `it answered ${page.status}` };
  return { series: readExposition(page.text), fault: 'there is no such series' };
}
