import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database, ApiError } from '#platform';
import type { Page, PageQuery } from '#platform';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { Credentials } from './credentials.js';
import { hasCurrentData, isPrimary } from './datastore.entity.js';
import type { Listing } from './datastore.entity.js';
import { DedicatedTier } from './dedicated.tier.js';
import { hasSettled, MAX_OF_A_KIND } from './founder.js';
import { handingOver, Listings, notRunning, refusal } from './listings.js';
import { REPLICA_SET } from './replica-set.entity.js';
import type { Handover, ReplicaSet } from './replica-set.entity.js';

const MAX_REPLICAS = 5;

/** What a promoted replica takes along. */
const INHERITED = [
  ...['kind', 'tier', 'engine', 'version', 'databaseName', 'username', 'kmsKeyId', 'storageGb'],
  ...['parameters', 'provenParameters', 'isPooled', 'isMeasured', 'retentionDays'],
  ...['vpcId', 'image', 'instanceType', 'cpus', 'memoryMb'],
] as const satisfies (keyof ReplicaSet)[];

@Injectable()
export class ReplicasService {
  constructor(
    private readonly db: Database,
    private readonly quotas: Quotas,
    private readonly listings: Listings,
    private readonly tier: DedicatedTier,
    private readonly credentials: Credentials,
    private readonly history: History,
  ) {}

  private get stores() {
    return this.listings.stores('database');
  }

  async create(ref: string, name: string): Promise<Change<Listing>> {
    await this.quotas.lock();
    const listing = await this.listings.lockLiving('database', ref);
    const { set } = listing;
    if (set.tier !== 'dedicated')
      throw refusal(
        'INVALID_INPUT',
        listing,
        `is ${set.tier}, and only a dedicated one can have replicas.`,
      );
    if (!isPrimary(listing))
      throw refusal(
        'INVALID_INPUT',
        listing,
        `is a replica itself. Ask its primary, ${set.primaryId}.`,
      );
    if (set.isStopped || listing.store.status === 'FAILED') throw notRunning('CONFLICT', listing);
    if ((await this.listings.membersOf(set)).length > MAX_REPLICAS) {
      const message = `A database has at most ${MAX_REPLICAS} replicas.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_REPLICAS });
    }
    await this.stores.assertRoom(MAX_OF_A_KIND);
    const id = randomUUID();
    const held = await this.tier.admitReplica(set, id);
    const store = await this.stores.insert({ ...held, id, name, kind: 'database', setId: set.id });
    await this.history.record('database.create_replica', store, {
      name,
      primary_id: set.primaryId,
    });
    return this.listings.change({ store, set }, [], hasSettled);
  }

  async list(ref: string, query: PageQuery): Promise<Page<Listing>> {
    return this.listings.page('database', query, (await this.listings.get('database', ref)).set);
  }

  /** The old set's worker hands the replica over to the new set, whose worker then promotes it. */
  async promote(ref: string): Promise<Change<Listing>> {
    await this.quotas.lock();
    const listing = await this.lockReplica(ref);
    const { store, set } = listing;
    if (set.isRotating) throw refusal('CONFLICT', listing, 'is having its password changed.');
    const owner = { id: randomUUID(), tenantId: set.tenantId };
    const { login } = await this.credentials.open(set);
    const seal = await this.credentials.createKey(owner, set.kmsKeyId);
    const own = await this.listings.sets.insert({
      ...Object.fromEntries(INHERITED.map((column) => [column, set[column]])),
      id: owner.id,
      primaryId: store.id,
      ...(await this.tier.admitPromotion(listing, owner.id)),
      credentials: seal(login),
    });
    await this.stores.update(store, { leavingFor: own.id });
    await this.history.record('database.promote', store, { name: store.name });
    return this.listings.change(listing, [{ kind: REPLICA_SET, resource: own }]);
  }

  async switchover(ref: string, isForced: boolean): Promise<Change<Listing>> {
    const listing = await this.lockReplica(ref);
    const { store, set } = listing;
    if (!isForced && !store.isStreaming) {
      const advice = 'With force, it takes over all the same, and what it lacks is lost.';
      throw refusal('CONFLICT', listing, `is not streaming from its primary. ${advice}`);
    }
    const cause = isForced ? 'failover' : 'switchover';
    const handover: Handover = {
      cause,
      targetId: store.id,
      sinceMs: (await this.db.now()).getTime(),
    };
    await this.listings.sets.update(set, { handover, isInDoubt: false });
    await this.history.record('database.switchover', store, { name: store.name, force: isForced });
    const isOver = (now: Listing | null) => !now?.set.handover && hasSettled(now);
    return this.listings.change(listing, [], isOver);
  }

  private async lockReplica(ref: string): Promise<Listing> {
    const listing = await this.listings.lockLiving('database', ref);
    if (isPrimary(listing))
      throw refusal('INVALID_INPUT', listing, 'is a primary. Name one of its replicas.');
    if (listing.set.handover) throw handingOver(listing);
    if (listing.set.isStopped) throw notRunning('CONFLICT', listing);
    if (hasCurrentData(listing.store)) return listing;
    throw refusal('CONFLICT', listing, 'is still being copied from its primary.');
  }
}
