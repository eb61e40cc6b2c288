import { Injectable } from '@nestjs/common';
import { ApiError, Database } from '#platform';
import { Ledger } from '#reconcile';
import { HostLoadsStore } from './host-loads.store.js';
import { HostPorts } from '../ports/host-ports.js';
import type { Host } from '../fleet/host.entity.js';
import { HostsService } from '../fleet/hosts.service.js';
import { choose, lackOf, NO_LOAD, roomOf } from './placement-rules.js';
import type { Choice, Size, PlacementConstraints } from './placement-rules.js';
import { Placement } from './placement.entity.js';

/** Room that appears rings for those who have waited longest. The rest find it within this. */
export const ROOM_LOOK_MS = 5000;
const WOKEN_AT_ONCE = 20;

export interface Resident extends Partial<Size> {
  id: string;
  tenantId: string;
  /** As an operator is told. */
  kind: string;
  spreadGroupId?: string | null;
}

/** The ports are those that it has named. */
type Needs = PlacementConstraints & { ports?: number[] };

/** Reserves room on hosts. Each change belongs in the transaction that writes its resident. */
@Injectable()
export class Placements {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: HostsService,
    private readonly loads: HostLoadsStore,
    private readonly ports: HostPorts,
  ) {}

  private get rows() {
    return this.db.unscoped(Placement);
  }

  /** If it fits nowhere it is put down as waiting, and its worker tries `move` until it does. */
  async reserve(resident: Resident, needs: Needs = {}): Promise<Choice> {
    const choice = await this.consider(resident, needs);
    await this.write(resident, choice.hostId, choice.obstacle !== undefined);
    return choice;
  }

  /** For what cannot wait. */
  async claim(resident: Resident, needs: Needs = {}): Promise<string> {
    const { hostId, obstacle } = await this.reserve(resident, needs);
    if (obstacle) throw new ApiError('RESOURCE_LIMIT_EXCEEDED', obstacle);
    return hostId;
  }

  /** For what takes no room, and goes where something else is. Its ports go along. */
  async put(resident: Resident, hostId: string): Promise<void> {
    await this.write(resident, hostId, false);
    await this.ports.move(resident.id, hostId);
    await this.ledger.moveTo(hostId, resident.id);
  }

  /** Chooses afresh for one that has a placement. With an obstacle, nothing has changed. */
  async move(id: string, terms: PlacementConstraints = {}): Promise<Choice> {
    const choice = await this.outlook(id, terms);
    if (!choice.obstacle) await this.put(await this.rows.findOneByOrFail({ id }), choice.hostId);
    return choice;
  }

  /** What `move` would answer. */
  async outlook(id: string, terms: PlacementConstraints = {}): Promise<Choice> {
    const ports = (await this.ports.heldBy(id)).map(({ hostPort }) => hostPort);
    return this.consider(await this.rows.findOneByOrFail({ id }), { ...terms, ports });
  }

  /** What has a host stays on it, so this is refused if that lacks the room. */
  async resize(id: string, size: Size): Promise<void> {
    const before = await this.rows.findOneBy({ id });
    if (!before || (size.cpus === before.cpus && size.memoryMb === before.memoryMb)) return;
    await this.db.lock('hosts');
    const hosts = await this.hosts.all();
    const host = hosts.find((it) => it.id === before.hostId);
    const more = { cpus: size.cpus - before.cpus, memoryMb: size.memoryMb - before.memoryMb };
    const load = (await this.loads.read()).get(before.hostId) ?? NO_LOAD;
    const lack = host && !before.isWaiting && lackOf(more, load, roomOf(host, hosts));
    if (lack) throw new ApiError('RESOURCE_LIMIT_EXCEEDED', `It cannot grow: its host ${lack}.`);
    await this.rows.update(id, size);
  }

  /** For a resource that stays, and no longer runs. One that is dropped takes its placement along. */
  async release(id: string): Promise<void> {
    await this.rows.delete(id);
  }

  /** For one that has come to belong with others. */
  async joinSpreadGroup(id: string, spreadGroupId: string): Promise<void> {
    await this.rows.update(id, { spreadGroupId });
  }

  async isWaiting(id: string): Promise<boolean> {
    return this.rows.existsBy({ id, isWaiting: true });
  }

  isAnyWaiting(): Promise<boolean> {
    return this.rows.existsBy({ isWaiting: true });
  }

  /** Those of them that are on another host. */
  async elsewhereThan(hostId: string, ids: string[]): Promise<Set<string>> {
    const sql = 'SELECT id FROM placements WHERE id = ANY($1) AND host_id <> $2';
    const rows = await this.db.query<{ id: string }>(sql, [ids, hostId]);
    return new Set(rows.map(({ id }) => id));
  }

  /** Call it when room may have appeared. */
  async wakeWaiting(): Promise<void> {
    const where = { isWaiting: true };
    const first = await this.rows.find({ where, order: { position: 'ASC' }, take: WOKEN_AT_ONCE });
    await this.ledger.nudgeResources(first.map(({ id }) => id));
  }

  async wakePlacedOn(hostId: string): Promise<void> {
    const residents = await this.rows.find({ where: { hostId }, select: { id: true } });
    await this.ledger.nudgeResources(residents.map(({ id }) => id));
  }

  private async consider(resident: Resident, { ports = [], ...terms }: Needs): Promise<Choice> {
    const size = { cpus: resident.cpus ?? 0, memoryMb: resident.memoryMb ?? 0 };
    const unlocked = await this.hosts.usable();
    // With nothing to count, launches need not take turns.
    if (isBoundless(unlocked)) return choose(size, terms, unlocked, new Map());

    await this.db.lock('hosts');
    const unfit = new Map([
      ...(await this.ports.clashes(resident.id, ports)),
      ...(terms.unfit ?? []),
    ]);
    const hosts = await this.hosts.usable();
    const loads = await this.loads.read(resident);
    return choose(size, { ...terms, unfit }, hosts, loads);
  }

  private async write(resident: Resident, hostId: string, isWaiting: boolean): Promise<void> {
    const { id, tenantId, kind, cpus = 0, memoryMb = 0, spreadGroupId } = resident;
    await this.db.query(
      `INSERT INTO placements (id, tenant_id, kind, cpus, memory_mb, spread_group_id, host_id, is_waiting)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
       ON CONFLICT (id) DO UPDATE SET cpus = $4, memory_mb = $5, spread_group_id = $6, host_id = $7,
         is_waiting = $8, updated_at = now()`,
      [id, tenantId, kind, cpus, memoryMb, spreadGroupId, hostId, isWaiting],
    );
  }
}

const isBoundless = ([only, ...others]: Host[]) =>
  others.length === 0 && only?.cpuOvercommit === null && only.memoryOvercommit === null;
