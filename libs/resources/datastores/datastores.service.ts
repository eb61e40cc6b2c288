import { Injectable } from '@nestjs/common';
import { ApiError, beingDeleted, Deferred, definedIn, SECOND_MS } from '#platform';
import { Ledger, RpcClient } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { deletionOf } from '#resources/model';
import { RestoreSources } from './backups/restore-sources.js';
import { FLUSH_CACHE, MEASURE_CACHE } from './caches/cache.dto.js';
import type { CacheStatsDto } from './caches/cache.dto.js';
import { connectionOf } from './connection-strings.js';
import type { ConnectionDto } from './connection.dto.js';
import { beginRotation, Credentials } from './credentials.js';
import { isPrimary } from './datastore.entity.js';
import type { DatastoreWithSet } from './datastore.entity.js';
import { changingPrimary, DatastoresStore, notRunning, refusal } from './datastores.store.js';
import { BACKUPS, isChoosingPrimary } from './replica-set.entity.js';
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
    private readonly rpc: RpcClient,
    private readonly quotas: Quotas,
    private readonly datastores: DatastoresStore,
    private readonly tiers: Tiers,
    private readonly restoreSources: RestoreSources,
    private readonly credentials: Credentials,
    private readonly history: History,
  ) {}

  async connection(kind: Kind, ref: string): Promise<ConnectionDto> {
    const found = await this.datastores.get(kind, ref);
    const connection = connectionOf(found, (await this.credentials.open(found.set)).login);
    if (connection) return connection;
    throw notRunning('CONFLICT', found);
  }

  async update(
    kind: Kind,
    ref: string,
    request: SettingsRequest,
  ): Promise<Change<DatastoreWithSet>> {
    await this.quotas.lock();
    const found = await this.lockPrimary(kind, ref, 'Change');
    const { set } = found;
    const changes = changesOf(request, set);
    const implied = await this.tiers.for(set.tier, request).revise(found, changes);
    await this.datastores.sets.update(set, { ...changes, ...implied });
    if (changes.backupSchedule) await this.ledger.request(BACKUPS, set);
    await this.record(found, 'update', { fields: Object.keys(definedIn(request)) });
    return this.datastores.change(found);
  }

  async setStopped(kind: Kind, ref: string, isStopped: boolean): Promise<Change<DatastoreWithSet>> {
    const found = await this.lockPrimary(kind, ref, isStopped ? 'Stop' : 'Start');
    const { datastore, set } = found;
    if (set.isStopped === isStopped && (isStopped || datastore.status !== 'FAILED')) {
      throw refusal('INVALID_INPUT', found, isStopped ? 'is stopped already.' : 'is not stopped.');
    }
    if (isChoosingPrimary(set)) throw changingPrimary(found);
    if (isStopped) await this.assertNoPromotion(found);
    await this.datastores.sets.update(set, { isStopped });
    await this.record(found, isStopped ? 'stop' : 'start');
    return this.datastores.change(found);
  }

  async rotate(kind: Kind, ref: string): Promise<Change<DatastoreWithSet>> {
    const found = await this.lockPrimary(kind, ref, 'Rotate the credentials of');
    const { set } = found;
    if (set.isStopped) throw notRunning('CONFLICT', found);
    const logins = await this.credentials.open(set);
    if (logins.next) throw refusal('CONFLICT', found, 'is having its password changed already.');
    const credentials = await this.credentials.seal(set, beginRotation(set, logins));
    await this.datastores.sets.update(set, { credentials, isRotating: true });
    await this.record(found, 'rotate_credentials');
    return this.datastores.change(found, [], (now) => !now?.set.isRotating);
  }

  async delete(kind: Kind, ref: string): Promise<Change<DatastoreWithSet>> {
    const found = await this.datastores.lock(kind, ref);
    const { datastore } = found;
    if (datastore.promotedToSetId)
      throw refusal('CONFLICT', found, 'is being promoted. Try again after.');
    if (isChoosingPrimary(found.set)) throw changingPrimary(found);
    if (isPrimary(found) && !datastore.deletedAt) await this.assertDeletable(found);
    await this.datastores.stores(kind).update(datastore, deletionOf(datastore));
    await this.record(found, 'delete');
    return this.datastores.change(found, [], (now) => now === null);
  }

  async stats(ref: string): Promise<CacheStatsDto> {
    const { set } = await this.runningCache(ref);
    return this.rpc.call(MEASURE_CACHE, { setId: set.id }, CALL_TIMEOUT_MS);
  }

  async flush(ref: string): Promise<Deferred<{ message: string }>> {
    const found = await this.runningCache(ref);
    await this.record(found, 'flush');
    return new Deferred(async () => {
      await this.rpc.call(FLUSH_CACHE, { setId: found.set.id }, CALL_TIMEOUT_MS);
      return { message: 'The cache is empty.' };
    });
  }

  private async runningCache(ref: string): Promise<DatastoreWithSet> {
    const found = await this.datastores.get('cache', ref);
    if (found.datastore.deletedAt) throw beingDeleted('cache', found.datastore.name);
    if (found.datastore.status !== 'RUNNING') throw notRunning('CONFLICT', found);
    return found;
  }

  private async lockPrimary(kind: Kind, ref: string, verb: string): Promise<DatastoreWithSet> {
    const found = await this.datastores.lockLiving(kind, ref);
    if (isPrimary(found)) return found;
    const advice = `${verb} its primary, ${found.set.primaryId}, and the replicas follow.`;
    throw refusal('INVALID_INPUT', found, `is a replica. ${advice}`);
  }

  /** A replica that is being promoted may still need writes that only its primary has. */
  private async assertNoPromotion(found: DatastoreWithSet): Promise<void> {
    const members = await this.datastores
      .stores(found.datastore.kind)
      .find({ setId: found.set.id });
    if (!members.some(({ promotedToSetId }) => promotedToSetId)) return;
    throw refusal('CONFLICT', found, 'has a replica that is being promoted. Try again after.');
  }

  private async assertDeletable(found: DatastoreWithSet): Promise<void> {
    const { datastore, set } = found;
    if (set.isProtected) {
      throw refusal('CONFLICT', found, 'has deletion_protection. Turn that off first.');
    }
    await this.assertNoPromotion(found);
    const replicas = (await this.datastores.membersOf(set)).filter(({ id }) => id !== datastore.id);
    if (replicas.length > 0) {
      const usedBy = replicas.map(({ id, name }) => ({ type: 'replica', id, name }));
      const { message } = refusal(
        'CONFLICT',
        found,
        'has replicas. Delete or promote these first:',
      );
      const names = replicas.map(({ name }) => name).join(', ');
      throw new ApiError('CONFLICT', `${message} ${names}.`, { used_by: usedBy });
    }
    if (await this.restoreSources.isReadFrom(set)) {
      throw refusal('CONFLICT', found, 'is being cloned, or restored to a time. Wait for that.');
    }
  }

  private record(
    { datastore }: DatastoreWithSet,
    verb: string,
    details: object = {},
  ): Promise<void> {
    return this.history.record(`${datastore.kind}.${verb}`, datastore, {
      name: datastore.name,
      ...details,
    });
  }
}
