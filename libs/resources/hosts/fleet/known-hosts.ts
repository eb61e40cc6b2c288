import { hostname } from 'node:os';
import { Inject, Injectable } from '@nestjs/common';
import type { OnModuleInit } from '@nestjs/common';
import {
  currentHostId,
  Database,
  Outage,
  repeat,
  SECOND_MS,
  Shutdown,
  WORKER_SETTINGS,
} from '#platform';
import type { WorkerSettings } from '#platform';
import { isAnswering, isLeaving, isMember } from './host.entity.js';
import type { Host } from './host.entity.js';
import { HostsService } from './hosts.service.js';

const EVERY_ADDRESS = '0.0.0.0';

/** How a host stands, for what is on it. One that has been removed is lost for good. */
export interface HostAvailability {
  isLost: boolean;
  /** It is lost, or not answering. */
  isAway: boolean;
  /** It is lost, or being drained. */
  isLeaving: boolean;
  /** When it was last heard, if it is silent. */
  silentSince?: Date;
}

/** Where a host publishes ports. */
export interface Publishing {
  address: string;
  /** What clients are told to connect to, for a port that is published on an address. */
  hostOf(address: string): string;
}

/** What a worker knows of the hosts, without a query for each call to a driver. */
@Injectable()
export class KnownHosts implements OnModuleInit {
  /** Oldest first, and up to a second old. */
  all: Host[] = [];

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly hosts: HostsService,
    private readonly shutdown: Shutdown,
  ) {}

  async onModuleInit(): Promise<void> {
    await this.refresh();
    const pace = { everyMs: SECOND_MS, signal: this.shutdown.signal };
    void repeat('hosts', pace, async () => {
      await this.refresh();
    });
  }

  async find(id: string): Promise<Host | undefined> {
    const among = (hosts: Host[]) => hosts.find((host) => host.id === id);
    return among(this.all) ?? among(await this.refresh());
  }

  /** As it is now. A host that is alone is never away or left, so that takes no query. */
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

  /** For a loop that asks often, and can bear to learn it a second late. */
  isDraining(id: string): boolean {
    return this.all.some((host) => host.id === id && host.scheduling === 'draining');
  }

  /** Whether it has been lost for that long, by the database's clock. */
  async isLostFor(id: string, ms: number): Promise<boolean> {
    const recent = `SELECT FROM hosts WHERE id = $1
      AND (lost_at <= now() - $2 * interval '1 millisecond') IS NOT TRUE`;
    return (await this.db.query(recent, [id, ms])).length === 0;
  }

  /** Those that workloads run on, and that are not known to be away. */
  get present(): Host[] {
    return this.all.filter((host) => isMember(host, this.all) && isAnswering(host));
  }

  /** For work that any host can do. It is the same one for as long as that stays. */
  anyId(): string {
    const { present } = this;
    const host = present.find((it) => !isLeaving(it)) ?? present[0];
    if (!host) throw new Outage('No host is answering.');
    return host.id;
  }

  /** The host that was last seen to have an address. If none was, `otherwise` while that stays. */
  idWithAddress(address: string, otherwise: string | null): string {
    const holders = this.present.filter(({ routes }) => routes.includes(`${address}/32`));
    const holder = holders.find(({ id }) => id === otherwise) ?? holders[0];
    const present = this.all.find((host) => host.id === otherwise && !isLeaving(host));
    return (holder ?? present)?.id ?? this.anyId();
  }

  /** For what only a manager of the hosts' Swarm can do. */
  managerId(): string {
    const manager = this.all.find((host) => host.isManager && isAnswering(host));
    if (!manager) throw new Outage('No host that manages the network between them is answering.');
    return manager.id;
  }

  /** The workers' settings are for the first host, and a pattern for the others. */
  publishing(id = currentHostId()): Publishing {
    const host = this.all.find((it) => it.id === id);
    const { CLOUDYARD_PUBLISH_ADDRESS: usual, CLOUDYARD_PUBLIC_HOST: usualName } = this.settings;
    const isAdded = Boolean(host?.url);
    const suitsAny = usual === EVERY_ADDRESS || usual.startsWith('127.');
    const name = host?.publicHost ?? (isAdded ? undefined : usualName);
    return {
      address: host?.publishAddress ?? (isAdded && !suitsAny ? host?.address : undefined) ?? usual,
      hostOf: (address) =>
        name ?? (address === EVERY_ADDRESS ? (host?.address ?? hostname()) : address),
    };
  }

  private async refresh(): Promise<Host[]> {
    return (this.all = await this.hosts.all());
  }
}
