import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { log, notFound } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { Orphan } from './orphan.entity.js';
import { OrphansStore } from './orphans.store.js';
import type { FoundOrphan } from './orphans.store.js';

/** An object that the database does not know, as after a restore, stays until an operator deletes it. */
@Injectable()
export class OrphansService {
  constructor(
    private readonly store: OrphansStore,
    private readonly ledger: Ledger,
    private readonly history: History,
  ) {}

  list(query: PageQuery): Promise<Page<Orphan>> {
    return this.store.page(query);
  }

  /** The sweeps then remove all orphans of the same resource. An unknown resource gets a tombstone. */
  async markForDeletion(id: string): Promise<void> {
    const orphan = isUUID(id, 'loose') ? await this.store.find(id) : null;
    if (!orphan) throw notFound('orphan', id);
    const { resourceId, name, place } = orphan;
    const isKnown = (await this.ledger.statesOf([resourceId])).has(resourceId);
    if (!isKnown) await this.ledger.recordDeleted(resourceId);
    const marked = await this.store.markForDeletion(resourceId);
    await this.ledger.nudgeResources(marked.map(({ placeId }) => placeId));
    await this.history.record('stray.delete', { id: resourceId }, { name, place });
  }

  /** The ids of the resources whose orphans on a host or a shared server are to be removed. */
  async markedForDeletionAt(placeId: string): Promise<Set<string>> {
    const marked = await this.store.markedForDeletionAt(placeId);
    return new Set(marked.map(({ resourceId }) => resourceId));
  }

  /** The addresses that orphans have, as CIDR blocks. */
  blocks(): Promise<string[]> {
    return this.store.blocks();
  }

  /** Replaces the orphans of a host or a shared server. Call this in a fenced transaction. */
  async record(place: { id: string; name: string }, found: FoundOrphan[]): Promise<void> {
    if (!(await this.store.replaceAt(place, found))) return;
    const orphans = found.map(({ name }) => name);
    log.warn({ place: place.name, orphans }, 'marked as ours but unknown here; left alone');
  }
}
