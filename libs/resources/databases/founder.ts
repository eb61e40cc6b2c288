import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { currentActor, definedIn, fromNow, SECOND_MS } from '#platform';
import { Change, Ledger } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { Credentials } from './credentials.js';
import type { Founding } from './datastore.dto.js';
import { LOAD } from './datastore.entity.js';
import type { Listing } from './datastore.entity.js';
import { Listings } from './listings.js';
import { BACKUPS, REPLICA_SET } from './replica-set.entity.js';
import type { EngineName, Kind, ReplicaSet } from './replica-set.entity.js';
import { changesOf } from './settings.js';
import type { SettingsRequest } from './settings.js';
import { Tiers } from './tiers.js';

export const MAX_OF_A_KIND = 500;

export type FoundingRequest = Founding & SettingsRequest & { instance_type?: string };

export const hasSettled = (now: Listing | null): boolean =>
  !now || now.store.status === 'RUNNING' || now.store.status === 'FAILED';

/** Makes a database or a cache, with its replica set. */
@Injectable()
export class Founder {
  constructor(
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly listings: Listings,
    private readonly tiers: Tiers,
    private readonly credentials: Credentials,
    private readonly history: History,
  ) {}

  /** @param inherited holds unless the request says otherwise. */
  async found(
    kind: Kind,
    engine: EngineName,
    request: FoundingRequest,
    inherited: Partial<ReplicaSet> = {},
  ): Promise<Change<Listing>> {
    const {
      name,
      ttl_seconds: ttlSeconds,
      vpc_id: vpcRef = inherited.vpcId ?? undefined,
    } = request;
    const tier = this.tiers.for(request.tier ?? inherited.tier ?? 'dedicated', request);
    const { version } = await this.tiers.choose(tier, engine, request.version ?? inherited.version);
    const base = {
      ...inherited,
      ...definedIn({ kmsKeyId: request.kms_key_id, instanceType: request.instance_type }),
      id: randomUUID(),
      primaryId: randomUUID(),
      kind,
      engine,
      version,
      tier: tier.name,
      expiresAt: ttlSeconds ? fromNow(ttlSeconds * SECOND_MS) : null,
    };
    const draft = { ...base, ...changesOf(request, base) };

    await this.quotas.lock();
    await this.listings.stores(kind).assertRoom(MAX_OF_A_KIND);
    const owner = { id: draft.id, tenantId: currentActor().tenantId };
    const seal = await this.credentials.createKey(owner, draft.kmsKeyId);
    const { login, ...admitted } = await tier.admit({ set: draft, name, vpcRef });
    const set = await this.listings.sets.insert({
      ...draft,
      ...admitted.set,
      credentials: seal(login),
      username: login.username,
    });
    const store = await this.listings.stores(kind).insert({
      ...admitted.store,
      id: set.primaryId,
      setId: set.id,
      kind,
      name,
      followsPrimary: true,
    });

    const details = { name, engine, version, tier: tier.name, snapshot_id: set.origin?.snapshotId };
    await this.history.record(`${kind}.create`, store, details);
    if (set.backupSchedule) await this.ledger.request(BACKUPS, set);
    if (set.origin) await this.ledger.request(LOAD, store);
    const listing = { store, set };
    if (!hasSettled(listing)) return this.listings.change(listing, [], hasSettled);
    await this.ledger.request(REPLICA_SET, set);
    return new Change(listing, () => Promise.resolve(listing));
  }
}
