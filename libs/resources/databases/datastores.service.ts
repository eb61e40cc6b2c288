import { Injectable } from '@nestjs/common';
import { ApiError, beingDeleted, Deferred, definedIn, SECOND_MS } from '#platform';
import { Caller, Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { FLUSH_CACHE, MEASURE_CACHE } from './cache.dto.js';
import type { CacheStatsDto } from './cache.dto.js';
import type { ConnectionDto } from './connection.dto.js';
import { connectionOf } from './connection.js';
import { beginRotation, Credentials } from './credentials.js';
import { isPrimary } from './datastore.entity.js';
import type { Listing } from './datastore.entity.js';
import { handingOver, Listings, notRunning, refusal } from './listings.js';
import { Origins } from './origins.js';
import { BACKUPS } from './replica-set.entity.js';
import type { Kind } from './replica-set.entity.js';
import { changesOf } from './settings.js';
import type { SettingsRequest } from './settings.js';
import { Tiers } from './tiers.js';

const CALL_TIMEOUT_MS = 30 * SECOND_MS;

/** What can be done to a database or a cache that exists. */
@Injectable()
export class DatastoresService {
  constructor(
    private readonly ledger: Ledger,
    private readonly caller: Caller,
    private readonly quotas: Quotas,
    private readonly listings: Listings,
    private readonly tiers: Tiers,
    private readonly origins: Origins,
    private readonly credentials: Credentials,
    private readonly history: History,
  ) {}

  async connection(kind: Kind, ref: string): Promise<ConnectionDto> {
    const listing = await this.listings.get(kind, ref);
    const connection = connectionOf(listing, (await this.credentials.open(listing.set)).login);
    if (connection) return connection;
    throw notRunning('CONFLICT', listing);
  }

  async update(kind: Kind, ref: string, request: SettingsRequest): Promise<Change<Listing>> {
    await this.quotas.lock();
    const listing = await this.lockPrimary(kind, ref, 'Change');
    const { set } = listing;
    const changes = changesOf(request, set);
    const implied = await this.tiers.for(set.tier, request).revise(listing, changes);
    await this.listings.sets.update(set, { ...changes, ...implied });
    if (changes.backupSchedule) await this.ledger.request(BACKUPS, set);
    await this.record(listing, 'update', { fields: Object.keys(definedIn(request)) });
    return this.listings.change(listing);
  }

  async setStopped(kind: Kind, ref: string, isStopped: boolean): Promise<Change<Listing>> {
    const listing = await this.lockPrimary(kind, ref, isStopped ? 'Stop' : 'Start');
    const { store, set } = listing;
    if (set.isStopped === isStopped && (isStopped || store.status !== 'FAILED')) {
      throw refusal(
        'INVALID_INPUT',
        listing,
        isStopped ? 'is stopped already.' : 'is not stopped.',
      );
    }
    if (set.handover) throw handingOver(listing);
    if (isStopped) await this.assertNoPromotion(listing);
    await this.listings.sets.update(set, { isStopped });
    await this.record(listing, isStopped ? 'stop' : 'start');
    return this.listings.change(listing);
  }

  async rotate(kind: Kind, ref: string): Promise<Change<Listing>> {
    const listing = await this.lockPrimary(kind, ref, 'Rotate the credentials of');
    const { set } = listing;
    if (set.isStopped) throw notRunning('CONFLICT', listing);
    const logins = await this.credentials.open(set);
    if (logins.next) throw refusal('CONFLICT', listing, 'is having its password changed already.');
    const credentials = await this.credentials.seal(set, beginRotation(set, logins));
    await this.listings.sets.update(set, { credentials, isRotating: true });
    await this.record(listing, 'rotate_credentials');
    return this.listings.change(listing, [], (now) => !now?.set.isRotating);
  }

  async delete(kind: Kind, ref: string): Promise<Change<Listing>> {
    const listing = await this.listings.lock(kind, ref);
    const { store } = listing;
    if (store.leavingFor) throw refusal('CONFLICT', listing, 'is being promoted. Try again after.');
    if (listing.set.handover) throw handingOver(listing);
    if (isPrimary(listing) && !store.isDeleted) await this.assertDeletable(listing);
    await this.listings.stores(kind).update(store, { isDeleted: true, statusReason: null });
    await this.record(listing, 'delete');
    return this.listings.change(listing, [], (now) => now === null);
  }

  async stats(ref: string): Promise<CacheStatsDto> {
    const { set } = await this.runningCache(ref);
    return this.caller.ask(MEASURE_CACHE, { setId: set.id }, CALL_TIMEOUT_MS);
  }

  async flush(ref: string): Promise<Deferred<{ message: string }>> {
    const listing = await this.runningCache(ref);
    await this.record(listing, 'flush');
    return new Deferred(async () => {
      await this.caller.ask(FLUSH_CACHE, { setId: listing.set.id }, CALL_TIMEOUT_MS);
      return { message: 'The cache is empty.' };
    });
  }

  private async runningCache(ref: string): Promise<Listing> {
    const listing = await this.listings.get('cache', ref);
    if (listing.store.isDeleted) throw beingDeleted('cache', listing.store.name);
    if (listing.store.status !== 'RUNNING') throw notRunning('CONFLICT', listing);
    return listing;
  }

  private async lockPrimary(kind: Kind, ref: string, verb: string): Promise<Listing> {
    const listing = await this.listings.lockLiving(kind, ref);
    if (isPrimary(listing)) return listing;
    const advice = `${verb} its primary, ${listing.set.primaryId}, and the replicas follow.`;
    throw refusal('INVALID_INPUT', listing, `is a replica. ${advice}`);
  }

  /** A replica that is being promoted may still need writes that only its primary has. */
  private async assertNoPromotion(listing: Listing): Promise<void> {
    const members = await this.listings.stores(listing.store.kind).find({ setId: listing.set.id });
    if (!members.some(({ leavingFor }) => leavingFor)) return;
    throw refusal('CONFLICT', listing, 'has a replica that is being promoted. Try again after.');
  }

  private async assertDeletable(listing: Listing): Promise<void> {
    const { store, set } = listing;
    if (set.isProtected) {
      throw refusal('CONFLICT', listing, 'has deletion_protection. Turn that off first.');
    }
    await this.assertNoPromotion(listing);
    const replicas = (await this.listings.membersOf(set)).filter(({ id }) => id !== store.id);
    if (replicas.length > 0) {
      const usedBy = replicas.map(({ id, name }) => ({ type: 'replica', id, name }));
      const { message } = refusal(
        'CONFLICT',
        listing,
        'has replicas. Delete or promote these first:',
      );
      const names = replicas.map(({ name }) => name).join(', ');
      throw new ApiError('CONFLICT', `${message} ${names}.`, { used_by: usedBy });
    }
    if (await this.origins.isReadFrom(set)) {
      throw refusal('CONFLICT', listing, 'is being cloned, or restored to a time. Wait for that.');
    }
  }

  private record({ store }: Listing, verb: string, details: object = {}): Promise<void> {
    return this.history.record(`${store.kind}.${verb}`, store, { name: store.name, ...details });
  }
}
