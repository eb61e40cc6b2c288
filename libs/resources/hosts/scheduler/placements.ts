import { Injectable } from '@nestjs/common';
import { ApiError, Database } from '#platform';
import { Ledger } from '#reconcile';
import type { Host } from '../fleet/host.entity.js';
import { HostsService } from '../fleet/hosts.service.js';
import { HostPorts } from '../ports/host-ports.js';
import { HostLoadsStore } from './host-loads.store.js';
import { capacityOf, chooseHost, NO_LOAD, shortageOf } from './placement-rules.js';
import type { HostChoice, PlacementConstraints, Size } from './placement-rules.js';
import { PlacementsStore } from './placements.store.js';
import type { PlacedResource } from './placements.store.js';

/** Freed capacity wakes the resources that have waited longest. The rest recheck at this interval. */
export const CAPACITY_RECHECK_MS = 5000;
const WOKEN_AT_ONCE = 20;

/** `ports` are the host ports that the resource asked for by number. */
type Needs = PlacementConstraints & { ports?: number[] };

/**
 * Reserves capacity on hosts. Each change belongs in the transaction that writes the placed
 * resource.
 */
@Injectable()
export class Placements {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly store: PlacementsStore,
    private readonly hosts: HostsService,
    private readonly loads: HostLoadsStore,
    private readonly ports: HostPorts,
  ) {}

  /**
   * A resource that fits nowhere is recorded as waiting, and its reconciler tries `move` until it
   * fits.
   */
  async reserve(resource: PlacedResource, needs: Needs = {}): Promise<HostChoice> {
    const choice = await this.chooseFor(resource, needs);
    await this.store.upsert(resource, choice.hostId, choice.obstacle !== undefined);
    return choice;
  }

  /** As `reserve`, but refuses a resource that fits nowhere. */
  async reserveOrRefuse(resource: PlacedResource, needs: Needs = {}): Promise<string> {
    const { hostId, obstacle } = await this.reserve(resource, needs);
    if (obstacle) throw new ApiError('RESOURCE_LIMIT_EXCEEDED', obstacle);
    return hostId;
  }

  /**
   * Assigns a given host without checking its capacity. The resource's ports and its work move
   * there too.
   */
  async assign(resource: PlacedResource, hostId: string): Promise<void> {
    await this.store.upsert(resource, hostId, false);
    await this.ports.move(resource.id, hostId);
    await this.ledger.setHost(hostId, resource.id);
  }

  /**
   * Chooses a host afresh for a resource that has a placement. With an obstacle, nothing has
   * changed.
   */
  async move(id: string, constraints: PlacementConstraints = {}): Promise<HostChoice> {
    const choice = await this.previewMove(id, constraints);
    if (!choice.obstacle) await this.assign(await this.store.get(id), choice.hostId);
    return choice;
  }

  /** What `move` would answer. */
  async previewMove(id: string, constraints: PlacementConstraints = {}): Promise<HostChoice> {
    const ports = (await this.ports.heldBy(id)).map(({ hostPort }) => hostPort);
    return this.chooseFor(await this.store.get(id), { ...constraints, ports });
  }

  /** A resource stays on its host, so growth is refused if that host lacks the capacity. */
  async resize(id: string, size: Size): Promise<void> {
    const before = await this.store.find(id);
    if (!before || (size.cpus === before.cpus && size.memoryMb === before.memoryMb)) return;
    await this.db.lock('hosts');
    const hosts = await this.hosts.all();
    const host = hosts.find((it) => it.id === before.hostId);
    const more = { cpus: size.cpus - before.cpus, memoryMb: size.memoryMb - before.memoryMb };
    const load = (await this.loads.read()).get(before.hostId) ?? NO_LOAD;
    if (host && !before.isWaiting) {
      const shortage = shortageOf(more, load, capacityOf(host, hosts));
      if (shortage) {
        throw new ApiError('RESOURCE_LIMIT_EXCEEDED', `It cannot grow: its host ${shortage}.`);
      }
    }
    await this.store.update(id, size);
  }

  /** For a resource that stays but no longer runs. Deleting a resource's row deletes its placement. */
  async release(id: string): Promise<void> {
    await this.store.delete(id);
  }

  /** For a resource that has joined a spread group since it was placed. */
  async joinSpreadGroup(id: string, spreadGroupId: string): Promise<void> {
    await this.store.update(id, { spreadGroupId });
  }

  async isWaiting(id: string): Promise<boolean> {
    return this.store.isWaiting(id);
  }

  /** The ids of the resources that are waiting for a host with capacity. */
  async waitingAmong(ids: string[]): Promise<Set<string>> {
    return new Set(ids.length > 0 ? await this.store.waitingAmong(ids) : []);
  }

  isAnyWaiting(): Promise<boolean> {
    return this.store.isAnyWaiting();
  }

  /** The ids of the resources that are placed on another host. */
  async elsewhereThan(hostId: string, ids: string[]): Promise<Set<string>> {
    return new Set(await this.store.idsElsewhereThan(hostId, ids));
  }

  /** Call this when capacity may have been freed or added. */
  async wakeWaiting(): Promise<void> {
    await this.ledger.nudgeResources(await this.store.longestWaitingIds(WOKEN_AT_ONCE));
  }

  async wakePlacedOn(hostId: string): Promise<void> {
    await this.ledger.nudgeResources(await this.store.idsOn(hostId));
  }

  private async chooseFor(
    resource: PlacedResource,
    { ports = [], ...constraints }: Needs,
  ): Promise<HostChoice> {
    const size = { cpus: resource.cpus ?? 0, memoryMb: resource.memoryMb ?? 0 };
    const unlocked = await this.hosts.usable();
    // Without limits there is nothing to count, so concurrent launches need no lock.
    if (hasNoLimits(unlocked)) return chooseHost(size, constraints, unlocked, new Map());

    await this.db.lock('hosts');
    const unfit = new Map([
      ...(await this.ports.conflictsByHost(resource.id, ports)),
      ...(constraints.unfit ?? []),
    ]);
    const hosts = await this.hosts.usable();
    const loads = await this.loads.read(resource);
    return chooseHost(size, { ...constraints, unfit }, hosts, loads);
  }
}

const hasNoLimits = ([only, ...others]: Host[]) =>
  others.length === 0 && only?.cpuOvercommit === null && only.memoryOvercommit === null;
