import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ApiError, Database } from '#platform';
import type { Page, PageQuery } from '#platform';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { Dependencies } from '#resources/model';
import { Credentials } from '../credentials.js';
import { hasSettled, MAX_OF_A_KIND } from '../datastore-creator.js';
import { hasCurrentData, isPrimary } from '../datastore.entity.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import { changingPrimary, DatastoresStore, notRunning, refusal } from '../datastores.store.js';
import { DedicatedTier } from '../dedicated/dedicated.tier.js';
import { isChoosingPrimary, REPLICA_SET } from '../replica-set.entity.js';
import type { PrimaryChange, ReplicaSet } from '../replica-set.entity.js';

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
    private readonly datastores: DatastoresStore,
    private readonly tier: DedicatedTier,
    private readonly credentials: Credentials,
    private readonly dependencies: Dependencies,
    private readonly history: History,
  ) {}

  private get stores() {
    return this.datastores.stores('database');
  }

  async create(ref: string, name: string): Promise<Change<DatastoreWithSet>> {
    await this.quotas.lock();
    const found = await this.datastores.lockLiving('database', ref);
    const { set } = found;
    if (set.tier !== 'dedicated')
      throw refusal(
        'INVALID_INPUT',
        found,
        `is ${set.tier}, and only a dedicated one can have replicas.`,
      );
    if (!isPrimary(found))
      throw refusal(
        'INVALID_INPUT',
        found,
        `is a replica itself. Ask its primary, ${set.primaryId}.`,
      );
    if (set.isStopped || found.datastore.status === 'FAILED') throw notRunning('CONFLICT', found);
    if ((await this.datastores.membersOf(set)).length > MAX_REPLICAS) {
      const message = `A database has at most ${MAX_REPLICAS} replicas.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_REPLICAS });
    }
    await this.stores.assertRoom(MAX_OF_A_KIND);
    const id = randomUUID();
    const held = await this.tier.admitReplica(set, id);
    const datastore = await this.stores.insert({
      ...held,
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
    return this.datastores.follow({ datastore, set }, [], hasSettled);
  }

  async list(ref: string, query: PageQuery): Promise<Page<DatastoreWithSet>> {
    return this.datastores.page(
      'database',
      query,
      (await this.datastores.get('database', ref)).set,
    );
  }

  /** The old set's worker hands the replica over to the new set, whose worker then promotes it. */
  async promote(ref: string): Promise<Change<DatastoreWithSet>> {
    await this.quotas.lock();
    const found = await this.lockReplica(ref);
    const { datastore, set } = found;
    if (set.isRotating) throw refusal('CONFLICT', found, 'is having its password changed.');
    const owner = { id: randomUUID(), tenantId: set.tenantId };
    const { login } = await this.credentials.open(set);
    const seal = await this.credentials.createKey(owner, set.kmsKeyId);
    const own = await this.datastores.sets.insert({
      ...Object.fromEntries(INHERITED.map((column) => [column, set[column]])),
      id: owner.id,
      primaryId: datastore.id,
      ...(await this.tier.admitPromotion(found, owner.id)),
      credentials: seal(login),
    });
    await this.stores.update(datastore, { promotedToSetId: own.id });
    await this.history.record('database.promote', datastore, { name: datastore.name });
    return this.datastores.change(found, [{ kind: REPLICA_SET, resource: own }]);
  }

  async switchover(ref: string, isForced: boolean): Promise<Change<DatastoreWithSet>> {
    const found = await this.lockReplica(ref);
    const { datastore, set } = found;
    if (!isForced && !datastore.isStreaming) {
      const advice = 'With force, it takes over all the same, and what it lacks is lost.';
      throw refusal('CONFLICT', found, `is not streaming from its primary. ${advice}`);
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
    });
    const isOver = (now: DatastoreWithSet | null) =>
      !now || (!isChoosingPrimary(now.set) && hasSettled(now));
    return this.datastores.change(found, [], isOver);
  }

  private async lockReplica(ref: string): Promise<DatastoreWithSet> {
    const found = await this.datastores.lockLiving('database', ref);
    if (isPrimary(found))
      throw refusal('INVALID_INPUT', found, 'is a primary. Name one of its replicas.');
    if (isChoosingPrimary(found.set)) throw changingPrimary(found);
    if (found.set.isStopped) throw notRunning('CONFLICT', found);
    if (hasCurrentData(found.datastore)) return found;
    throw refusal('CONFLICT', found, 'is still being copied from its primary.');
  }
}
