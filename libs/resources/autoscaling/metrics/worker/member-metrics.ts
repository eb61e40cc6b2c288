import { Injectable } from '@nestjs/common';
import { Gateway, MAX_FETCHES, Stats } from '#drivers';
import type { FetchResult } from '#drivers';
import { onHost, Outage, SECOND_MS } from '#platform';
import type { RosterMember } from '#resources/scaling-groups';
import { Addresses } from '#resources/vpcs';
import { milliNear, rateOf, readExposition, stemOf, sumOf, withCount } from '#scaling';
import type { Count, Milli, Replica } from '#scaling';
import { LOAD_EVERY_MS } from '../../load/group-load.entity.js';
import { NoSample, Sampler } from './sampler.js';
import type { Subject, Watched } from '../../control-loop/worker/scale-targets.store.js';

const SAMPLE_EVERY_MS = 2 * SECOND_MS;
const SLOWEST_SCRAPE_MS = 15 * SECOND_MS;
const GRACE_MS = 15 * SECOND_MS;
/** For each tenant. */
const AT_ONCE = { samples: 4, scrapes: 2 };

type Readings = Pick<Replica, 'usage' | 'metrics' | 'sampleAgeSeconds' | 'sampleWindowSeconds'>;

export interface MemberSamples {
  /** By id. */
  members: Map<string, Readings>;
  /** Why some member has no sample, by `keyOf` the metric. */
  gaps: Map<string, string>;
}

interface Consumed {
  cpu: Count[];
  memoryBytes: number;
}

/** By member and metric. A counter has its readings, and a gauge its value. */
type Scrape = Map<string, Count[] | number | { failure: string }>;

/** What is measured of each member: by the engine, and by its own metrics endpoint. */
@Injectable()
export class MemberMetrics {
  private readonly consumption = new Sampler<Consumed>(AT_ONCE.samples, GRACE_MS);
  private readonly scrapes = new Sampler<Scrape>(AT_ONCE.scrapes, GRACE_MS);

  constructor(
    private readonly stats: Stats,
    private readonly gateway: Gateway,
    private readonly addresses: Addresses,
  ) {}

  of(subject: Subject): MemberSamples {
    const samples: MemberSamples = { members: new Map(), gaps: new Map() };
    const running = subject.group.members.filter(({ containerId }) => containerId !== null);
    const scraped = this.scraped(subject, running, samples.gaps);
    for (const member of running) {
      const used = this.used(subject, member, samples.gaps);
      samples.members.set(member.id, { ...used, metrics: scraped(member) });
    }
    for (const { key, from } of subject.sources) {
      const isKnown = from !== 'resource' || key === 'cpu' || key === 'memory';
      if (!isKnown) samples.gaps.set(key, 'only cpu and memory are measured');
    }
    return samples;
  }

  endPass(): void {
    this.consumption.endPass();
    this.scrapes.endPass();
  }

  /** What no voter watches is still sampled, slowly, for the record of its load. */
  private used({ group, sources }: Subject, member: RosterMember, gaps: Map<string, string>) {
    const isWatched = sources.some(({ from }) => from === 'resource');
    const sample = this.consumption.latest({
      // Afresh once it is ready, since the CPU that it spent on starting does not count.
      key: `${member.id} ${member.state}`,
      tenantId: group.tenantId,
      everyMs: isWatched ? SAMPLE_EVERY_MS : LOAD_EVERY_MS,
      take: async (before) => {
        const now = await onHost(member.hostId ?? '', () =>
          this.stats.consumption(member.containerId ?? ''),
        );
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

  private scraped({ group, sources }: Subject, running: RosterMember[], gaps: Map<string, string>) {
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

    return ({ id }: RosterMember) => {
      const metrics = new Map<string, Milli>();
      for (const { key } of wanted) {
        const found = sample && ('failure' in sample ? sample : sample.value.get(`${id} ${key}`));
        const value = Array.isArray(found) ? rateOf(found)?.perSecond : found;
        if (typeof value === 'number') metrics.set(key, milliNear(value));
        else if (value) gaps.set(key, value.failure);
      }
      return metrics;
    };
  }

  private async scrape(vpcId: string, members: RosterMember[], wanted: Watched[], before?: Scrape) {
    const { gateway } = await this.addresses.networkOf(vpcId);
    const stems = wanted.map(({ name }) => stemOf(name));
    const scrape: Scrape = new Map();
    const fetch = async (batch: RosterMember[]) => {
      const urls = batch.map((it) => it.metricsUrl);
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
    const scrapeHost = async (hostId: string | null) => {
      const own = members.filter((member) => member.hostId === hostId);
      while (own.length > 0) await onHost(hostId ?? '', () => fetch(own.splice(0, MAX_FETCHES)));
    };
    await Promise.all([...new Set(members.map(({ hostId }) => hostId))].map(scrapeHost));
    return scrape;
  }
}

/** `fault` is for a metric that is not among the series. */
function seriesIn(page: FetchResult = { failure: 'it gave no answer' }) {
  if ('failure' in page) return { series: [], fault: page.failure };
  if (page.status !== 200) return { series: [], fault: `it answered ${page.status}` };
  return { series: readExposition(page.text), fault: 'there is no such series' };
}
