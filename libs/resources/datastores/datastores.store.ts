import { Injectable } from '@nestjs/common';
import { In, IsNull, Not } from 'typeorm';
import { ApiError, beingDeleted, Database, FOR_UPDATE, notFound, Page, quote } from '#platform';
import type { PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change, Work } from '#reconcile';
import { nextGenerationOf } from '#resources/model';
import { Datastore } from './datastore.entity.js';
import type { DatastoreWithSet } from './datastore.entity.js';
import { isChoosingPrimary, REPLICA_SET, ReplicaSet } from './replica-set.entity.js';
import type { Kind } from './replica-set.entity.js';

/** @param why continues the sentence that its name begins. */
export const refusal = (
  type: 'CONFLICT' | 'INVALID_INPUT',
  { datastore }: DatastoreWithSet,
  why: string,
) => new ApiError(type, `The ${datastore.kind} ${quote(datastore.name)} ${why}`.trim());

export const notRunning = (type: 'CONFLICT' | 'INVALID_INPUT', found: DatastoreWithSet) =>
  refusal(
    type,
    found,
    `is not running: it is ${found.set.isStopped ? 'stopped' : found.datastore.status}. ${found.datastore.statusReason ?? ''}`,
  );

export const changingPrimary = (found: DatastoreWithSet) =>
  refusal(
    'CONFLICT',
    found,
    `has a ${found.set.primaryChange?.cause ?? 'failover'} under way. Try again after.`,
  );

/**
 * A member is read before its set. If a new primary was elected in between, the pair would show that
 * primary as RUNNING before it has been promoted, so the member must be read again.
 */
const mayBeOutdatedBy = (set: ReplicaSet): boolean =>
  set.primaryChange !== null && !isChoosingPrimary(set);

/** How a request reaches a database or a cache together with its replica set, and waits for it. */
@Injectable()
export class DatastoresStore {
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

  async get(kind: Kind, ref: string): Promise<DatastoreWithSet> {
    const datastore = await this.stores(kind).get(ref);
    const set = await this.sets.lookUp(datastore.setId);
    if (!set) throw notFound(kind, ref);
    return {
      datastore: mayBeOutdatedBy(set) ? await this.stores(kind).get(datastore.id) : datastore,
      set,
    };
  }

  /** The set's lock stands for its members'. Workers take it too, to change who belongs or leads. */
  async lock(kind: Kind, ref: string): Promise<DatastoreWithSet> {
    const { id, setId } = await this.stores(kind).get(ref);
    const set = await this.sets.lookUp(setId, { lock: FOR_UPDATE });
    const datastore = await this.stores(kind).get(id);
    return set && datastore.setId === setId ? { datastore, set } : this.lock(kind, id);
  }

  async lockLiving(kind: Kind, ref: string): Promise<DatastoreWithSet> {
    const found = await this.lock(kind, ref);
    if (found.datastore.deletedAt) throw beingDeleted(kind, found.datastore.name);
    if (found.datastore.promotedToSetId) throw refusal('CONFLICT', found, 'is being promoted.');
    return found;
  }

  /** Oldest first, without those on their way out. */
  async membersOf({ id: setId, kind }: ReplicaSet): Promise<Datastore[]> {
    const members = await this.stores(kind).find({ setId, deletedAt: IsNull() });
    return members
      .filter(({ promotedToSetId }) => !promotedToSetId)
      .sort((a, b) => a.position - b.position);
  }

  /** @param replicasOf narrows it to that set's replicas. */
  async page(
    kind: Kind,
    query: PageQuery,
    replicasOf?: ReplicaSet,
  ): Promise<Page<DatastoreWithSet>> {
    const where = replicasOf ? { setId: replicasOf.id, id: Not(replicasOf.primaryId) } : {};
    const { items, nextCursor } = await this.stores(kind).page(query, { where });
    const found = await this.sets.find({ id: In(items.map((datastore) => datastore.setId)) });
    const sets = new Map(found.map((set) => [set.id, set]));
    const datastores = items.flatMap((datastore) => {
      const set = sets.get(datastore.setId);
      return set ? [{ datastore, set }] : [];
    });
    return new Page(datastores, nextCursor);
  }

  /** Raises its generation, and asks for the work of its replica set. Call it with the set locked. */
  async change(
    found: DatastoreWithSet,
    more: Work[] = [],
    isDone?: (now: DatastoreWithSet | null) => boolean,
  ): Promise<Change<DatastoreWithSet>> {
    const { datastore } = found;
    await this.stores(datastore.kind).update(datastore, nextGenerationOf(datastore));
    return this.follow(found, more, isDone);
  }

  /** The same for a row that has just been inserted, and has its first generation. */
  follow(
    found: DatastoreWithSet,
    more: Work[] = [],
    isDone?: (now: DatastoreWithSet | null) => boolean,
  ): Promise<Change<DatastoreWithSet>> {
    const work = [{ kind: REPLICA_SET, resource: found.set }, ...more];
    return this.ledger.changeOf(work, found, () => this.read(found.datastore.id), isDone);
  }

  private async read(id: string): Promise<DatastoreWithSet | null> {
    const datastore = await this.db.unscoped(Datastore).findOneBy({ id });
    const set =
      datastore && (await this.db.unscoped(ReplicaSet).findOneBy({ id: datastore.setId }));
    if (!set) return null;
    const current = mayBeOutdatedBy(set)
      ? await this.db.unscoped(Datastore).findOneBy({ id })
      : datastore;
    return current && { datastore: current, set };
  }
}
