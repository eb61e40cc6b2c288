import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { EngineLink, HostDirectory } from '#drivers';
import type { EngineAddress } from '#drivers';
import {
  databaseNow,
  Handles,
  Outage,
  READINESS_CHECKS,
  repeat,
  SECOND_MS,
  SETTINGS,
  Shutdown,
  WORKER_SETTINGS,
  WorkerKey,
} from '#platform';
import type { HealthCheck, Settings, WorkerSettings } from '#platform';
import { Processors } from '#reconcile';
import { credentialsPlaceOf } from '../host-credentials.js';
import type { HostCredentials } from '../host-credentials.js';
import type { Host } from '../host.entity.js';
import { KnownHosts } from '../known-hosts.js';

interface Line {
  link: EngineLink;
  /** Of all that the link was made from. */
  key: string;
  isProbing?: boolean;
  /** How its last probe ended, and when one last succeeded. */
  probe?: { silence?: Error; heardAt?: Date };
}

export const linkKeyOf = ({ name, url, sealedCredentials }: Host): string =>
  [name, url, sealedCredentials?.subarray(-16).toString('hex')].join();

/** This worker's link to each host. Where there are several, it probes each every second. */
@Injectable()
export class EngineLinks extends HostDirectory implements OnApplicationBootstrap {
  private readonly lines = new Map<string, Line>();

  constructor(
    @Inject(SETTINGS) private readonly common: Settings,
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly workerKey: WorkerKey,
    private readonly hosts: KnownHosts,
    private readonly processors: Processors,
    private readonly shutdown: Shutdown,
  ) {
    super();
  }

  @Handles(READINESS_CHECKS)
  checks(): HealthCheck[] {
    // A process that is also an api still serves what needs no container.
    return [{ name: 'docker', vital: this.common.ROLE === 'worker', probe: () => this.pingAny() }];
  }

  onApplicationBootstrap(): void {
    const pace = { everyMs: SECOND_MS, signal: this.shutdown.signal };
    void repeat('links', pace, () => Promise.resolve(this.tend()));
  }

  async linkTo(hostId: string): Promise<EngineLink> {
    const host = await this.hosts.find(hostId);
    if (!host) throw new Outage('Its host has been removed.');
    return this.lineTo(host).link;
  }

  async isLost(hostId: string): Promise<boolean> {
    const isSuspect = (await this.hosts.find(hostId))?.lostAt !== null;
    return isSuspect && (await this.hosts.availabilityOf(hostId)).isLost;
  }

  /** Undefined until it has been probed. */
  probeOf(host: Host): Line['probe'] {
    return this.hosts.all.length > 1 ? this.lineTo(host).probe : {};
  }

  private tend(): void {
    const { all } = this.hosts;
    this.processors.divideAmong(all.length);
    for (const [id, { link }] of this.lines) {
      if (all.some((host) => host.id === id)) continue;
      link.close();
      this.lines.delete(id);
    }
    for (const line of all.map((host) => this.lineTo(host))) {
      if (all.length === 1) line.link.trust();
      else if (!line.isProbing) void this.probe(line);
    }
  }

  private async probe(line: Line): Promise<void> {
    line.isProbing = true;
    const silence = await line.link.probe();
    line.probe = { silence, heardAt: silence ? line.probe?.heardAt : databaseNow() };
    line.isProbing = false;
  }

  private lineTo(host: Host): Line {
    const key = linkKeyOf(host);
    const known = this.lines.get(host.id);
    if (known?.key === key) return known;
    known?.link.close();
    const line = { key, link: new EngineLink(host.name, this.addressOf(host)) };
    this.lines.set(host.id, line);
    return line;
  }

  private addressOf({ id, url, sealedCredentials: sealed }: Host): EngineAddress {
    const credentials = sealed && this.workerKey.keyPair.open(sealed, credentialsPlaceOf(id));
    return { url: url ?? this.settings.DOCKER_HOST, ...(credentials as HostCredentials | null) };
  }

  private pingAny(): Promise<unknown> {
    const ping = (host: Host) => this.lineTo(host).link.read((docker) => docker.ping());
    return Promise.any(this.hosts.all.map(ping)).catch((error: unknown) => {
      throw ((error as AggregateError).errors[0] as Error | undefined) ?? new Error('no host');
    });
  }
}
