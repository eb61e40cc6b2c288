import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { electsItsPrimary } from '#engines';
import { ApiError, Database } from '#platform';
import type { Page, PageQuery } from '#platform';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { Dependencies } from '#resources/model';
import { Credentials } from '../connections/credentials.js';
import { hasSettled, MAX_PER_KIND } from '../datastore-creator.js';
import { datastoreError, notRunning, primaryIsChanging } from '../datastore-errors.js';
import { hasCurrentData, isPrimary } from '../datastore.entity.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import { DatastoresStore } from '../datastores.store.js';
import { DedicatedTier } from '../dedicated/dedicated.tier.js';
import { isChoosingPrimary, REPLICA_SET } from '../replica-set.entity.js';
import type { PrimaryChange, ReplicaSet } from '../replica-set.entity.js';
import { SetGroups } from '../dedicated/set-groups.js';
import { Additions } from '../additions/additions.js';

const MAX_REPLICAS = 5;

/** The columns that a promoted replica's new set takes from its old set. */
const INHERITED = [
  'kind',
  'tier',
  'engine',
  'version',
  'databaseName',
  'username',
  'kmsKeyId',
  'storageGb',
  'parameters',
  'lastGoodParameters',
  'isPooled',
  'hasMetrics',
  'retentionDays',
  'vpcId',
  'image',
  'instanceType',
  'cpus',
  'memoryMb',
  'hasTls',
  'requiresTls',
  'isPublished',
  'maxStorageGb',
] as const satisfies (keyof ReplicaSet)[];

@Injectable()
export class ReplicasService {
  constructor(
    private readonly db: Database,
    private readonly quotas: Quotas,
    private readonly datastores: DatastoresStore,
    private readonly tier: DedicatedTier,
    private readonly credentials: Credentials,
    private readonly dependencies: Dependencies,
    private readonly groups: SetGroups,
    private readonly additions: Additions,
    private readonly history: History,
  ) {}

  private get databases() {
    return this.datastores.ofKind('database');
  }

  async create(ref: string, name: string): Promise<Change<DatastoreWithSet>> {
    await this.quotas.lock();
    const resource = await this.datastores.lockActive('database', ref);
    const { set } = resource;
    if (set.tier !== 'dedicated') {
      const why = `is ${set.tier}, and only a dedicated one can have replicas.`;
      throw datastoreError('INVALID_INPUT', resource, why);
    }
    if (!isPrimary(resource)) {
      const why = `is a replica itself. Ask its primary, ${set.primaryId}.`;
      throw datastoreError('INVALID_INPUT', resource, why);
    }
    if (set.isStopped || resource.datastore.status === 'FAILED') throw notRunning(resource);
    if ((await this.datastores.membersOf(set)).length > MAX_REPLICAS) {
      const message = `A database has at most ${MAX_REPLICAS} replicas.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_REPLICAS });
    }
    await this.databases.assertBelowLimit(MAX_PER_KIND);
    const id = randomUUID();
    const reserved = await this.tier.reserveReplica(set, id);
    const datastore = await this.databases.insert({
      ...reserved,
      id,
      name,
      kind: 'database',
      setId: set.id,
    });
    await this.history.record('database.create_replica', datastore, {
      name,
      primary_id: set.primaryId,
    });
    await this.dependencies.add(id, 'network', set.vpcId);
    return this.datastores.requestWork({ datastore, set }, [], hasSettled);
  }

  async list(ref: string, query: PageQuery): Promise<Page<DatastoreWithSet>> {
    const { set } = await this.datastores.get('database', ref);
    return this.datastores.page('database', query, set);
  }

  /** The old set's worker hands the replica over to the new set, whose worker then promotes it. */
  async promote(ref: string): Promise<Change<DatastoreWithSet>> {
    await this.quotas.lock();
    const resource = await this.lockReplica(ref);
    const { datastore, set } = resource;
    if (electsItsPrimary(set)) {
      const why = `cannot leave its set, since the members of ${set.engine} vote together. Clone its primary instead.`;
      throw datastoreError('INVALID_INPUT', resource, why);
    }
    if (set.isRotating)
      throw datastoreError('CONFLICT', resource, 'is having its password changed.');
    const owner = { id: randomUUID(), tenantId: set.tenantId };
    const { login } = await this.credentials.open(set);
    const seal = await this.credentials.createKey(owner, set.kmsKeyId);
    const addedRoles = await this.additions.rolesFor(owner, set);
    const newSet = await this.datastores.sets.insert({
      ...Object.fromEntries(INHERITED.map((column) => [column, set[column]])),
      id: owner.id,
      primaryId: datastore.id,
      ...(await this.tier.reservePromotion(resource, owner.id)),
      credentials: seal(login),
      addedDatabases: null,
      addedRoles,
    });
    await this.groups.replace(newSet, undefined, set.groupIds);
    await this.databases.update(datastore, { promotedToSetId: newSet.id });
    await this.history.record('database.promote', datastore, {
      name: datastore.name,
      former_primary_id: set.primaryId,
    });
    return this.datastores.requestChange(resource, [{ kind: REPLICA_SET, resource: newSet }]);
  }

  async switchover(ref: string, isForced: boolean): Promise<Change<DatastoreWithSet>> {
    const resource = await this.lockReplica(ref);
    const { datastore, set } = resource;
    if (!isForced && !datastore.isStreaming) {
      const advice = 'With force, it takes over all the same, and what it lacks is lost.';
      throw datastoreError('CONFLICT', resource, `is not streaming from its primary. ${advice}`);
    }
    const cause = isForced ? 'failover' : 'switchover';
    const primaryChange: PrimaryChange = {
      cause,
      phase: 'fencing',
      targetId: datastore.id,
      sinceMs: (await this.db.now()).getTime(),
    };
    await this.datastores.sets.update(set, { primaryChange, isPrimaryUnknown: false });
    await this.history.record('database.switchover', datastore, {
      name: datastore.name,
      force: isForced,
      former_primary_id: set.primaryId,
    });
    const isOver = (current: DatastoreWithSet | null) =>
      !current || (!isChoosingPrimary(current.set) && hasSettled(current));
    return this.datastores.requestChange(resource, [], isOver);
  }

  private async lockReplica(ref: string): Promise<DatastoreWithSet> {
    const resource = await this.datastores.lockActive('database', ref);
    if (isPrimary(resource))
      throw datastoreError('INVALID_INPUT', resource, 'is a primary. Name one of its replicas.');
    if (isChoosingPrimary(resource.set)) throw primaryIsChanging(resource);
    if (resource.set.isStopped) throw notRunning(resource);
    if (hasCurrentData(resource.datastore)) return resource;
    throw datastoreError('CONFLICT', resource, 'is still being copied from its primary.');
  }
}
