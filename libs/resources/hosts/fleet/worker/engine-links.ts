import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { engineIdentityOf, EngineLink, hasContainers, HostDirectory, Labels } from '#drivers';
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

interface LinkState {
  link: EngineLink;
  /** A digest of all that the link was made from. */
  key: string;
  /** The engine has been seen to be the host's own. */
  isRecognized?: boolean;
  isProbing?: boolean;
  /** How the last probe ended, and when a probe last succeeded. */
  probe?: { error?: Error; answeredAt?: Date };
}

export const linkKeyOf = ({ name, url, sealedCredentials }: Host): string =>
  [name, url, sealedCredentials?.subarray(-16).toString('hex')].join();

/** This worker's link to each host. If there are several hosts, each is probed every second. */
@Injectable()
export class EngineLinks extends HostDirectory implements OnApplicationBootstrap {
  private readonly states = new Map<string, LinkState>();

  constructor(
    @Inject(SETTINGS) private readonly commonSettings: Settings,
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly workerKey: WorkerKey,
    private readonly hosts: KnownHosts,
    private readonly labels: Labels,
    private readonly processors: Processors,
    private readonly shutdown: Shutdown,
  ) {
    super();
  }

  @Handles(READINESS_CHECKS)
  checks(): HealthCheck[] {
    // A process that is also an api can still serve what needs no container.
    return [
      { name: 'docker', vital: this.commonSettings.ROLE === 'worker', probe: () => this.pingAny() },
    ];
  }

  onApplicationBootstrap(): void {
    const pace = { everyMs: SECOND_MS, signal: this.shutdown.signal };
    void repeat('links', pace, () => Promise.resolve(this.refreshLinks()));
  }

  async linkTo(hostId: string): Promise<EngineLink> {
    const host = await this.hosts.find(hostId);
    if (!host) throw new Outage('Its host has been removed.');
    const state = this.stateOf(host);
    if (!state.isRecognized) await this.recognize(host, state);
    return state.link;
  }

  /** Whether any engine answers there, be it the host's own or not. */
  answersWithin(host: Host, timeoutMs: number): Promise<boolean> {
    return this.stateOf(host).link.answersWithin(timeoutMs);
  }

  async isLost(hostId: string): Promise<boolean> {
    const isSuspect = (await this.hosts.find(hostId))?.lostAt !== null;
    return isSuspect && (await this.hosts.availabilityOf(hostId)).isLost;
  }

  async openFilesLimitOf(hostId: string): Promise<number | null> {
    return (await this.hosts.find(hostId))?.openFilesLimit ?? null;
  }

  /** Undefined until the host has been probed. */
  probeOf(host: Host): LinkState['probe'] {
    return this.hosts.all.length > 1 ? this.stateOf(host).probe : {};
  }

  /**
   * After a restore on a new machine, `DOCKER_HOST` may name an engine that is not the first host's.
   * Every call passes through here, so no workload is made anew on that engine. One that has the
   * host's own containers, such as its relay, is the same engine under a new name or id.
   */
  private async recognize({ id, name, url, engineIdentity }: Host, state: LinkState) {
    if (!url && engineIdentity) {
      const found = await engineIdentityOf(state.link);
      if (found !== engineIdentity && !(await hasContainers(state.link, this.labels.filter(id)))) {
        throw new Outage(
          `The engine at DOCKER_HOST is not the one that the host ${name} had, and is left unchanged. ` +
            'An operator can point DOCKER_HOST at that one, or have everything made anew on this one ' +
            `with "cloudyard host accept-engine ${name}".`,
        );
      }
    }
    state.isRecognized = true;
  }

  private refreshLinks(): void {
    const { all } = this.hosts;
    this.processors.divideAmong(all.length);
    for (const [id, { link }] of this.states) {
      if (all.some((host) => host.id === id)) continue;
      link.close();
      this.states.delete(id);
    }
    for (const state of all.map((host) => this.stateOf(host))) {
      if (all.length === 1) state.link.trust();
      else if (!state.isProbing) void this.probe(state);
    }
  }

  private async probe(state: LinkState): Promise<void> {
    state.isProbing = true;
    const error = await state.link.probe();
    state.probe = { error, answeredAt: error ? state.probe?.answeredAt : databaseNow() };
    state.isProbing = false;
  }

  private stateOf(host: Host): LinkState {
    const key = linkKeyOf(host);
    const known = this.states.get(host.id);
    if (known?.key === key) return known;
    known?.link.close();
    const timeoutFactor = this.commonSettings.CLOUDYARD_HOST_TIMEOUT_FACTOR;
    const state = { key, link: new EngineLink(host.name, this.addressOf(host), timeoutFactor) };
    this.states.set(host.id, state);
    return state;
  }

  private addressOf({ id, url, sealedCredentials: sealed }: Host): EngineAddress {
    const credentials = sealed && this.workerKey.keyPair.open(sealed, credentialsPlaceOf(id));
    return { url: url ?? this.settings.DOCKER_HOST, ...(credentials as HostCredentials | null) };
  }

  private pingAny(): Promise<unknown> {
    const ping = (host: Host) => this.stateOf(host).link.read((docker) => docker.ping());
    return Promise.any(this.hosts.all.map(ping)).catch((error: unknown) => {
      throw ((error as AggregateError).errors[0] as Error | undefined) ?? new Error('no host');
    });
  }
}
