import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database, Page, pageOf, PageQuery } from '#platform';
import type { Size } from './placement-rules.js';
import { Placement } from './placement.entity.js';

/** A resource to place. One without a size reserves no capacity. */
export interface PlacedResource extends Partial<Size> {
  id: string;
  tenantId: string;
  /** The kind of resource, as operators see it. */
  kind: string;
  spreadGroupId?: string | null;
}

@Injectable()
export class PlacementsStore {
  constructor(private readonly db: Database) {}

  private get placements() {
    return this.db.unscoped(Placement);
  }

  get(id: string): Promise<Placement> {
    return this.placements.findOneByOrFail({ id });
  }

  find(id: string): Promise<Placement | null> {
    return this.placements.findOneBy({ id });
  }

  pageOn(hostId: string, query: PageQuery): Promise<Page<Placement>> {
    return pageOf(this.placements, query, { where: { hostId } });
  }

  async idsOn(hostId: string): Promise<string[]> {
    return idsOf(await this.placements.find({ where: { hostId }, select: { id: true } }));
  }

  async idsElsewhereThan(hostId: string, ids: string[]): Promise<string[]> {
    const sql = 'SELECT id FROM placements WHERE id = ANY($1) AND host_id <> $2';
    return idsOf(await this.db.query<{ id: string }>(sql, [ids, hostId]));
  }

  isWaiting(id: string): Promise<boolean> {
    return this.placements.existsBy({ id, isWaiting: true });
  }

  async waitingAmong(ids: string[]): Promise<string[]> {
    return idsOf(await this.placements.findBy({ id: In(ids), isWaiting: true }));
  }

  isAnyWaiting(): Promise<boolean> {
    return this.db.prepared.exists('SELECT FROM placements WHERE is_waiting');
  }

  countWaiting(): Promise<number> {
    return this.placements.countBy({ isWaiting: true });
  }

  async longestWaitingIds(take: number): Promise<string[]> {
    const where = { isWaiting: true };
    return idsOf(await this.placements.find({ where, order: { position: 'ASC' }, take }));
  }

  async upsert(resource: PlacedResource, hostId: string, isWaiting: boolean): Promise<void> {
    const { id, tenantId, kind, cpus = 0, memoryMb = 0, spreadGroupId } = resource;
    await this.db.query(
      `INSERT INTO placements (id, tenant_id, kind, cpus, memory_mb, spread_group_id, host_id, is_waiting)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
       ON CONFLICT (id) DO UPDATE SET cpus = $4, memory_mb = $5, spread_group_id = $6, host_id = $7,
         is_waiting = $8, updated_at = now()`,
      [id, tenantId, kind, cpus, memoryMb, spreadGroupId, hostId, isWaiting],
    );
  }

  async update(id: string, fields: Size | Pick<Placement, 'spreadGroupId'>): Promise<void> {
    await this.placements.update(id, fields);
  }

  async delete(id: string): Promise<void> {
    await this.placements.delete(id);
  }
}

const idsOf = (rows: { id: string }[]) => rows.map(({ id }) => id);
