import { Injectable } from '@nestjs/common';
import { In, Not } from 'typeorm';
import { ApiError, beingDeleted, Database, FOR_UPDATE, notFound, Page, quote } from '#platform';
import type { PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change, Work } from '#reconcile';
import { Datastore } from './datastore.entity.js';
import type { Listing } from './datastore.entity.js';
import { REPLICA_SET, ReplicaSet } from './replica-set.entity.js';
import type { Kind } from './replica-set.entity.js';

/** @param why continues the sentence that its name begins. */
export const refusal = (type: 'CONFLICT' | 'INVALID_INPUT', { store }: Listing, why: string) =>
  new ApiError(type, `The ${store.kind} ${quote(store.name)} ${why}`.trim());

export const notRunning = (type: 'CONFLICT' | 'INVALID_INPUT', listing: Listing) =>
  refusal(
    type,
    listing,
    `is not running: it is ${listing.set.isStopped ? 'stopped' : listing.store.status}. ${listing.store.statusReason ?? ''}`,
  );

export const handingOver = (listing: Listing) =>
  refusal(
    'CONFLICT',
    listing,
    `has a ${listing.set.handover?.cause ?? ''} under way. Try again after.`,
  );

/** How a request reaches a database or a cache together with its replica set, and waits for it. */
@Injectable()
export class Listings {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
  ) {}

  stores(kind: Kind) {
    return this.db.owned(Datastore, kind).within({ kind });
  }

  get sets() {
    return this.db.owned(ReplicaSet, 'database');
  }

  async get(kind: Kind, ref: string): Promise<Listing> {
    const store = await this.stores(kind).get(ref);
    const set = await this.sets.lookUp(store.setId);
    if (!set) throw notFound(kind, ref);
    return { store, set };
  }

  /** The set's lock stands for its members'. Workers take it too, to change who belongs or leads. */
  async lock(kind: Kind, ref: string): Promise<Listing> {
    const { id, setId } = await this.stores(kind).get(ref);
    const set = await this.sets.lookUp(setId, { lock: FOR_UPDATE });
    const store = await this.stores(kind).get(id);
    return set && store.setId === setId ? { store, set } : this.lock(kind, id);
  }

  async lockLiving(kind: Kind, ref: string): Promise<Listing> {
    const listing = await this.lock(kind, ref);
    if (listing.store.isDeleted) throw beingDeleted(kind, listing.store.name);
    if (listing.store.leavingFor) throw refusal('CONFLICT', listing, 'is being promoted.');
    return listing;
  }

  /** Oldest first, without those on their way out. */
  async membersOf({ id: setId, kind }: ReplicaSet): Promise<Datastore[]> {
    const members = await this.stores(kind).find({ setId, isDeleted: false });
    return members.filter(({ leavingFor }) => !leavingFor).sort((a, b) => a.position - b.position);
  }

  /** @param replicasOf narrows it to that set's replicas. */
  async page(kind: Kind, query: PageQuery, replicasOf?: ReplicaSet): Promise<Page<Listing>> {
    const where = replicasOf ? { setId: replicasOf.id, id: Not(replicasOf.primaryId) } : {};
    const { items, nextCursor } = await this.stores(kind).page(query, { where });
    const found = await this.sets.find({ id: In(items.map((store) => store.setId)) });
    const sets = new Map(found.map((set) => [set.id, set]));
    const listings = items.flatMap((store) => {
      const set = sets.get(store.setId);
      return set ? [{ store, set }] : [];
    });
    return new Page(listings, nextCursor);
  }

  /** Asks for the work of its replica set. */
  change(
    listing: Listing,
    more: Work[] = [],
    isDone?: (now: Listing | null) => boolean,
  ): Promise<Change<Listing>> {
    const work = [{ kind: REPLICA_SET, resource: listing.set }, ...more];
    return this.ledger.changeOf(work, listing, () => this.read(listing.store.id), isDone);
  }

  private async read(id: string): Promise<Listing | null> {
    const store = await this.db.unscoped(Datastore).findOneBy({ id });
    const set = store && (await this.db.unscoped(ReplicaSet).findOneBy({ id: store.setId }));
    return store && set && { store, set };
  }
}
