import { hostname } from 'node:os';
import { Inject, Injectable } from '@nestjs/common';
import type { OnModuleInit } from '@nestjs/common';
import { currentHostId, Outage, repeat, SECOND_MS, Shutdown, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { isAnswering, isLeaving, isMember } from './host.entity.js';
import type { Host } from './host.entity.js';
import { HostsStore } from './hosts.store.js';

export const EVERY_ADDRESS = '0.0.0.0';
export const isLoopback = (address: string): boolean => address.startsWith('127.');

/** A host's availability to its workloads. A host that has been removed counts as lost for good. */
export interface HostAvailability {
  isLost: boolean;
  /** The host is lost, or not answering. */
  isAway: boolean;
  /** The host is lost, or being drained. */
  isLeaving: boolean;
  /** When the host last answered, if it is not answering now. */
  silentSince?: Date;
}

/** Where a host publishes ports. */
export interface Publishing {
  address: string;
  /** The host name that clients are given for a port that is published on `address`. */
  hostOf(address: string): string;
}

/** A worker's cache of the hosts, which saves a query for each call to a driver. */
@Injectable()
export class KnownHosts implements OnModuleInit {
  /** Oldest first, and up to a second old. */
  all: Host[] = [];

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly hosts: HostsStore,
    private readonly shutdown: Shutdown,
  ) {}

  async onModuleInit(): Promise<void> {
    await this.refresh();
    const pace = { everyMs: SECOND_MS, signal: this.shutdown.signal };
    void repeat('hosts', pace, async () => {
      this.all = await this.hosts.poll();
    });
  }

  async find(id: string): Promise<Host | undefined> {
    const among = (hosts: Host[]) => hosts.find((host) => host.id === id);
    return among(this.all) ?? among(await this.refresh());
  }

  /** Reads the current state. An only host is never away or leaving, so that case takes no query. */
  async availabilityOf(id: string): Promise<HostAvailability> {
    const isAlone = this.all.length === 1 && this.all[0]?.id === id;
    if (isAlone) return { isLost: false, isAway: false, isLeaving: false };
    const host = (await this.refresh()).find((it) => it.id === id);
    const isLost = !host || host.lostAt !== null;
    return {
      isLost,
      isAway: isLost || !isAnswering(host),
      isLeaving: isLost || isLeaving(host),
      silentSince: host?.silentSince ?? undefined,
    };
  }

  /** Reads the cache, for a loop that asks often and can learn of a drain a second late. */
  isDraining(id: string): boolean {
    return this.all.some((host) => host.id === id && host.scheduling === 'draining');
  }

  /** Whether the host has been lost for at least `ms`, by the database's clock. */
  isLostFor(id: string, ms: number): Promise<boolean> {
    return this.hosts.isLostFor(id, ms);
  }

  /** The hosts that run workloads and are not known to be away. */
  get available(): Host[] {
    return this.all.filter((host) => isMember(host, this.all) && isAnswering(host));
  }

  isAvailable(id: string): boolean {
    return this.available.some((host) => host.id === id);
  }

  /** A host for work that any host can do. The answer stays the same while that host is available. */
  anyId(): string {
    const { available } = this;
    const host = available.find((it) => !isLeaving(it)) ?? available[0];
    if (!host) throw new Outage('No host is answering.');
    return host.id;
  }

  /**
   * The host that was last seen to have an address. If no host was, then `otherwise`, unless that
   * host is leaving.
   */
  idWithAddress(address: string, otherwise: string | null): string {
    const withAddress = this.available.filter(({ routes }) => routes.includes(`${address}/32`));
    const preferred = withAddress.find(({ id }) => id === otherwise) ?? withAddress[0];
    const fallback = this.all.find((host) => host.id === otherwise && !isLeaving(host));
    return (preferred ?? fallback)?.id ?? this.anyId();
  }

  /** A host for operations that only a Swarm manager can do. */
  managerId(): string {
    const manager = this.all.find((host) => host.isManager && isAnswering(host));
    if (!manager) throw new Outage('No host that manages the network between them is answering.');
    return manager.id;
  }

  /** The workers' settings apply to the first host, and give the defaults for added hosts. */
  publishing(id = currentHostId()): Publishing {
    const host = this.all.find((it) => it.id === id);
    const { CLOUDYARD_PUBLISH_ADDRESS: usual, CLOUDYARD_PUBLIC_HOST: usualName } = this.settings;
    const isAdded = Boolean(host?.url);
    const suitsAny = usual === EVERY_ADDRESS || isLoopback(usual);
    const name = isAdded ? undefined : usualName;
    const floatingFor = (address: string) =>
      isLoopback(address) ? null : host?.floating?.publishedOn;
    return {
      address: host?.publishAddress ?? (isAdded && !suitsAny ? host?.address : undefined) ?? usual,
      hostOf: (address) =>
        host?.publicHost ??
        floatingFor(address) ??
        name ??
        (address === EVERY_ADDRESS ? (host?.address ?? hostname()) : address),
    };
  }

  private async refresh(): Promise<Host[]> {
    return (this.all = await this.hosts.all());
  }
}
