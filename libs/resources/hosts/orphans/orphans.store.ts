import { Injectable } from '@nestjs/common';
import { In, Not } from 'typeorm';
import { Database, Page, pageOf, PageQuery } from '#platform';
import { Orphan } from './orphan.entity.js';

export type FoundOrphan = Pick<Orphan, 'name' | 'type' | 'resourceId' | 'blocks'>;

@Injectable()
export class OrphansStore {
  constructor(private readonly db: Database) {}

  private get orphans() {
    return this.db.unscoped(Orphan);
  }

  page(query: PageQuery): Promise<Page<Orphan>> {
    return pageOf(this.orphans, query);
  }

  find(id: string): Promise<Orphan | null> {
    return this.orphans.findOneBy({ id });
  }

  /** Marks every orphan of a resource, and resolves to them. */
  async markForDeletion(resourceId: string): Promise<Orphan[]> {
    await this.orphans.update({ resourceId }, { isMarkedForDeletion: true });
    return this.orphans.findBy({ resourceId });
  }

  markedForDeletionAt(placeId: string): Promise<Orphan[]> {
    return this.orphans.findBy({ placeId, isMarkedForDeletion: true });
  }

  async blocks(): Promise<string[]> {
    const sql = 'SELECT unnest(blocks) AS block FROM orphans';
    return (await this.db.query<{ block: string }>(sql)).map(({ block }) => block);
  }

  countByPlace(): Promise<{ host: string; value: number }[]> {
    return this.db.query('SELECT place AS host, count(*) AS value FROM orphans GROUP BY place');
  }

  /** Replaces the orphans of a host or a shared server. True if any of them is new. */
  async replaceAt(place: { id: string; name: string }, found: FoundOrphan[]): Promise<boolean> {
    const placeId = place.id;
    const names = found.map(({ name }) => name);
    const known = await this.orphans.countBy({ placeId, name: In(names) });
    await this.orphans.delete({ placeId, name: Not(In(names)) });
    for (const orphan of found) {
      await this.orphans.upsert({ ...orphan, placeId, place: place.name }, ['placeId', 'name']);
    }
    return known < new Set(names).size;
  }
}
