import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { currentActor, definedIn, fromNow, SECOND_MS } from '#platform';
import { Change, Ledger } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { DnsNames } from '#resources/instances';
import { Dependencies } from '#resources/model';
import { Credentials } from './connections/credentials.js';
import type { CreationFields } from './creation-fields.dto.js';
import { RESTORE } from './datastore.entity.js';
import type { DatastoreWithSet } from './datastore.entity.js';
import { DatastoresStore } from './datastores.store.js';
import { BACKUPS, REPLICA_SET } from './replica-set.entity.js';
import type { EngineName, Kind, ReplicaSet } from './replica-set.entity.js';
import { changesOf } from './settings/settings-changes.js';
import type { SettingsRequest } from './settings/settings-changes.js';
import { Tiers } from './tiers/tiers.js';
import { SetGroups } from './dedicated/set-groups.js';

export const MAX_PER_KIND = 500;

export type CreationRequest = CreationFields & SettingsRequest;

export const hasSettled = (current: DatastoreWithSet | null): boolean =>
  !current ||
  current.datastore.status === 'FAILED' ||
  (current.datastore.status === 'RUNNING' && !current.set.takesOverFromId);

/** Creates a database or a cache, with its replica set. */
@Injectable()
export class DatastoreCreator {
  constructor(
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly datastores: DatastoresStore,
    private readonly tiers: Tiers,
    private readonly credentials: Credentials,
    private readonly dependencies: Dependencies,
    private readonly dnsNames: DnsNames,
    private readonly groups: SetGroups,
    private readonly history: History,
  ) {}

  /** @param inherited settings that apply unless the request gives its own. */
  async create(
    kind: Kind,
    engine: EngineName,
    request: CreationRequest,
    { groupIds, ...inherited }: Partial<ReplicaSet> = {},
  ): Promise<Change<DatastoreWithSet>> {
    const {
      name,
      ttl_seconds: ttlSeconds,
      vpc_id: vpcRef = inherited.vpcId ?? undefined,
    } = request;
    const tier = this.tiers.get(request.tier ?? inherited.tier ?? 'dedicated', request);
    const { version } = await this.tiers.resolveVersion(
      tier,
      engine,
      request.version ?? inherited.version,
    );
    const base = {
      ...inherited,
      ...definedIn({ kmsKeyId: request.kms_key_id }),
      id: randomUUID(),
      primaryId: randomUUID(),
      kind,
      engine,
      version,
      tier: tier.name,
      expiresAt: ttlSeconds ? fromNow(ttlSeconds * SECOND_MS) : null,
    };
    const newSet = { ...base, ...changesOf(request, base) };

    await this.quotas.lock();
    await this.datastores.ofKind(kind).assertBelowLimit(MAX_PER_KIND);
    const owner = { id: newSet.id, tenantId: currentActor().tenantId };
    const seal = await this.credentials.createKey(owner, newSet.kmsKeyId);
    const { login, ...reserved } = await tier.reserve({ set: newSet, name, vpcRef });
    const set = await this.datastores.sets.insert({
      ...newSet,
      ...reserved.set,
      credentials: seal(login),
      username: login.username,
      dnsName: reserved.set.vpcId ? await this.dnsNames.choose(reserved.set.vpcId, request) : null,
    });
    const datastore = await this.datastores.ofKind(kind).insert({
      ...reserved.datastore,
      id: set.primaryId,
      setId: set.id,
      kind,
      name,
      followsPrimary: true,
    });
    await this.groups.replace(set, request.security_group_ids, groupIds);

    const details = {
      name,
      engine,
      version,
      tier: tier.name,
      snapshot_id: set.restoreSource?.snapshotId,
    };
    await this.dependencies.add(datastore.id, 'network', set.vpcId);
    await this.dependencies.add(datastore.id, 'restore', set.restoreSource?.snapshotId);
    await this.history.record(`${kind}.create`, datastore, details);
    if (set.backupSchedule) await this.ledger.request(BACKUPS, set);
    if (set.restoreSource) await this.ledger.request(RESTORE, datastore);
    const resource = { datastore, set };
    if (!hasSettled(resource)) return this.datastores.requestWork(resource, [], hasSettled);
    await this.ledger.request(REPLICA_SET, set);
    return new Change(resource, () => Promise.resolve(resource));
  }
}
