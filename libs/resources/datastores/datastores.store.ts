import { Injectable } from '@nestjs/common';
import { In, IsNull, Not } from 'typeorm';
import { beingDeleted, Database, FOR_UPDATE, notFound, Page } from '#platform';
import type { PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change, Work } from '#reconcile';
import { nextGenerationOf } from '#resources/model';
import { datastoreError, isBeingUpgraded, notRunning } from './datastore-errors.js';
import { Datastore, isPrimary } from './datastore.entity.js';
import type { DatastoreWithSet } from './datastore.entity.js';
import {
  isChoosingPrimary,
  isPausedForUpgrade,
  REPLICA_SET,
  ReplicaSet,
} from './replica-set.entity.js';
import type { Kind } from './replica-set.entity.js';

/**
 * A member is read before its set. If a new primary was elected in between, the pair would show that
 * primary as RUNNING before it has been promoted, so the member must be read again.
 */
const mayBeOutdatedBy = (set: ReplicaSet): boolean =>
  set.primaryChange !== null && !isChoosingPrimary(set);

/** Reads and locks the caller's databases and caches, each together with its replica set. */
@Injectable()
export class DatastoresStore {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
  ) {}

  ofKind(kind: Kind) {
    return this.db.owned(Datastore, kind).within({ kind });
  }

  get sets() {
    return this.db.owned(ReplicaSet, 'database');
  }

  async get(kind: Kind, ref: string): Promise<DatastoreWithSet> {
    const datastore = await this.ofKind(kind).get(ref);
    const set = await this.sets.lookUp(datastore.setId);
    if (!set) throw notFound(kind, ref);
    return {
      datastore: mayBeOutdatedBy(set) ? await this.ofKind(kind).get(datastore.id) : datastore,
      set,
    };
  }

  /** The datastore itself, or the primary of the restored copy that has taken over its address. */
  async holderOfAddress(kind: Kind, ref: string): Promise<DatastoreWithSet> {
    const resource = await this.get(kind, ref);
    const { successorId } = resource.set;
    const successor =
      resource.datastore.followsPrimary && successorId && (await this.sets.lookUp(successorId));
    return successor ? this.holderOfAddress(kind, successor.primaryId) : resource;
  }

  /** The members of the sets whose address has passed to this one. */
  async formerHoldersOf({ id: successorId, kind }: ReplicaSet): Promise<Datastore[]> {
    const members: Datastore[] = [];
    for (const set of await this.sets.find({ successorId })) {
      members.push(...(await this.ofKind(kind).find({ setId: set.id, followsPrimary: true })));
      members.push(...(await this.formerHoldersOf(set)));
    }
    return members;
  }

  /**
   * The set's lock covers its members. Workers take it too, to change the members or the primary.
   */
  async lock(kind: Kind, ref: string): Promise<DatastoreWithSet> {
    const { id, setId } = await this.ofKind(kind).get(ref);
    const set = await this.sets.lookUp(setId, { lock: FOR_UPDATE });
    const datastore = await this.ofKind(kind).get(id);
    return set && datastore.setId === setId ? { datastore, set } : this.lock(kind, id);
  }

  /** As `lock`, and refuses a member that is being deleted or promoted, or is paused for an upgrade. */
  async lockActive(kind: Kind, ref: string): Promise<DatastoreWithSet> {
    const resource = await this.lock(kind, ref);
    if (resource.datastore.deletedAt) throw beingDeleted(kind, resource.datastore.name);
    if (resource.datastore.promotedToSetId)
      throw datastoreError('CONFLICT', resource, 'is being promoted.');
    if (isPausedForUpgrade(resource.set)) throw isBeingUpgraded(resource);
    return resource;
  }

  /** As `lockActive`, and refuses a replica with advice that begins with `verb`. */
  async lockPrimary(kind: Kind, ref: string, verb: string): Promise<DatastoreWithSet> {
    const resource = await this.lockActive(kind, ref);
    if (isPrimary(resource)) return resource;
    const advice = `${verb} its primary, ${resource.set.primaryId}, and the replicas follow.`;
    throw datastoreError('INVALID_INPUT', resource, `is a replica. ${advice}`);
  }

  /**
   * As `lockPrimary`, for what concerns the whole database. A former primary stands for the present one, as
   * its connection string does, so a name goes on working after a failover or a resize.
   */
  async lockThroughPrimary(kind: Kind, ref: string, verb: string): Promise<DatastoreWithSet> {
    const { datastore, set } = await this.lockActive(kind, ref);
    return this.lockPrimary(kind, datastore.followsPrimary ? set.primaryId : datastore.id, verb);
  }

  /** As `lockActive`, and also refuses a member that is stopped or has failed. */
  async lockStarted(kind: Kind, ref: string): Promise<DatastoreWithSet> {
    const resource = await this.lockActive(kind, ref);
    if (resource.set.isStopped || resource.datastore.status === 'FAILED')
      throw notRunning(resource);
    return resource;
  }

  /** Oldest first, without the members that are being deleted or promoted. */
  async membersOf({ id: setId, kind }: ReplicaSet): Promise<Datastore[]> {
    const members = await this.ofKind(kind).find({ setId, deletedAt: IsNull() });
    return members
      .filter(({ promotedToSetId }) => !promotedToSetId)
      .sort((a, b) => a.position - b.position);
  }

  /** @param replicasOf limits the page to the replicas of that set. */
  async page(
    kind: Kind,
    query: PageQuery,
    replicasOf?: ReplicaSet,
  ): Promise<Page<DatastoreWithSet>> {
    const where = replicasOf ? { setId: replicasOf.id, id: Not(replicasOf.primaryId) } : {};
    const { items, nextCursor } = await this.ofKind(kind).page(query, { where });
    const sets = await this.sets.find({ id: In(items.map((datastore) => datastore.setId)) });
    const setsById = new Map(sets.map((set) => [set.id, set]));
    const datastores = items.flatMap((datastore) => {
      const set = setsById.get(datastore.setId);
      return set ? [{ datastore, set }] : [];
    });
    return new Page(datastores, nextCursor);
  }

  /**
   * Raises the member's generation, and asks for its replica set's work. The set must be locked.
   */
  async requestChange(
    resource: DatastoreWithSet,
    otherWork: Work[] = [],
    isDone?: (current: DatastoreWithSet | null) => boolean,
  ): Promise<Change<DatastoreWithSet>> {
    const { datastore } = resource;
    await this.ofKind(datastore.kind).update(datastore, nextGenerationOf(datastore));
    return this.requestWork(resource, otherWork, isDone);
  }

  /** Asks for the replica set's work alone. A member that was just inserted needs no more. */
  requestWork(
    resource: DatastoreWithSet,
    otherWork: Work[] = [],
    isDone?: (current: DatastoreWithSet | null) => boolean,
  ): Promise<Change<DatastoreWithSet>> {
    const work = [{ kind: REPLICA_SET, resource: resource.set }, ...otherWork];
    return this.ledger.changeOf(work, resource, () => this.read(resource.datastore.id), isDone);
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
