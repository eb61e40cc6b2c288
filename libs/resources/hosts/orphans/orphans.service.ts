import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { In, Not } from 'typeorm';
import { Database, log, notFound, pageOf } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { Orphan } from './orphan.entity.js';

export type FoundOrphan = Pick<Orphan, 'name' | 'type' | 'resourceId' | 'blocks'>;

/** What the database does not know, as after a restore, stays until an operator decides. */
@Injectable()
export class OrphansService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly history: History,
  ) {}

  private get rows() {
    return this.db.unscoped(Orphan);
  }

  list(query: PageQuery): Promise<Page<Orphan>> {
    return pageOf(this.rows, query);
  }

  /** The sweeps then remove all strays of its resource. One that is unknown is recorded as deleted. */
  async condemn(id: string): Promise<void> {
    const stray = isUUID(id, 'loose') && (await this.rows.findOneBy({ id }));
    if (!stray) throw notFound('stray', id);
    const { resourceId, name, place } = stray;
    const isKnown = (await this.ledger.recognize([resourceId])).has(resourceId);
    if (!isKnown) await this.ledger.retire(resourceId);
    await this.rows.update({ resourceId }, { isCondemned: true });
    const kin = await this.rows.findBy({ resourceId });
    await this.ledger.nudgeResources(kin.map(({ placeId }) => placeId));
    await this.history.record('stray.delete', { id: resourceId }, { name, place });
  }

  /** The ids of the resources whose strays at a place are to go. */
  async condemnedAt(placeId: string): Promise<Set<string>> {
    const rows = await this.rows.findBy({ placeId, isCondemned: true });
    return new Set(rows.map(({ resourceId }) => resourceId));
  }

  /** The addresses that strays have, as blocks. */
  async blocks(): Promise<string[]> {
    const rows = await this.db.query<{ block: string }>(
      'SELECT unnest(blocks) AS block FROM strays',
    );
    return rows.map(({ block }) => block);
  }

  /** Replaces what is on record for a host or a shared server. Call it in a fenced transaction. */
  async record(place: { id: string; name: string }, sighted: FoundOrphan[]): Promise<void> {
    const placeId = place.id;
    const names = sighted.map(({ name }) => name);
    const known = await this.rows.countBy({ placeId, name: In(names) });
    await this.rows.delete({ placeId, name: Not(In(names)) });
    for (const stray of sighted) {
      await this.rows.upsert({ ...stray, placeId, place: place.name }, ['placeId', 'name']);
    }
    if (known < new Set(names).size) {
      log.warn({ place: place.name, strays: names }, 'marked as ours but unknown here; left alone');
    }
  }
}
