import { Injectable } from '@nestjs/common';
import { ApiError, changedFields, definedIn, Handles } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { grantableOf, Quotas } from '#resources/identity';
import { DNS_NAMES_IN } from '#resources/instances';
import { DeletionGuard, deletionOf } from '#resources/model';
import { ActiveRestoresStore } from './backups/active-restores.store.js';
import { connectionOf } from './connections/connection-strings.js';
import type { ConnectionDto } from './connections/connection.dto.js';
import { beginRotation, Credentials } from './connections/credentials.js';
import { LentLoginsStore } from './connections/lent-logins.store.js';
import { datastoreError, notRunning, primaryIsChanging } from './datastore-errors.js';
import { isPrimary } from './datastore.entity.js';
import type { Datastore, DatastoreWithSet } from './datastore.entity.js';
import { DatastoresStore } from './datastores.store.js';
import { BACKUPS, isChoosingPrimary } from './replica-set.entity.js';
import type { Kind } from './replica-set.entity.js';
import { auditedSettingsOf, changesOf } from './settings/settings-changes.js';
import type { SettingsRequest } from './settings/settings-changes.js';
import { Tiers } from './tiers/tiers.js';

/** The requests that are the same for an existing database and an existing cache. */
@Injectable()
export class DatastoresService {
  constructor(
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly datastores: DatastoresStore,
    private readonly tiers: Tiers,
    private readonly activeRestores: ActiveRestoresStore,
    private readonly credentials: Credentials,
    private readonly lent: LentLoginsStore,
    private readonly guard: DeletionGuard,
    private readonly history: History,
  ) {}

  @Handles(grantableOf('db'))
  getDatabase(ref: string): Promise<Datastore> {
    return this.datastores.ofKind('database').get(ref);
  }

  @Handles(grantableOf('cache'))
  getCache(ref: string): Promise<Datastore> {
    return this.datastores.ofKind('cache').get(ref);
  }

  @Handles(DNS_NAMES_IN)
  async dnsNamesIn(vpcId: string): Promise<(string | null)[]> {
    return (await this.datastores.sets.find({ vpcId })).map((it) => it.dnsName);
  }

  async connection(kind: Kind, ref: string): Promise<ConnectionDto> {
    const resource = await this.datastores.get(kind, ref);
    const connection = connectionOf(resource, (await this.credentials.open(resource.set)).login);
    if (connection) return connection;
    throw notRunning(resource);
  }

  async update(
    kind: Kind,
    ref: string,
    request: SettingsRequest,
  ): Promise<Change<DatastoreWithSet>> {
    await this.quotas.lock();
    const resource = await this.lockPrimary(kind, ref, 'Change');
    const { set } = resource;
    const changes = changesOf(request, set);
    const impliedChanges = await this.tiers.get(set.tier, request).reserveChange(resource, changes);
    const before = auditedSettingsOf(set);
    await this.datastores.sets.update(set, { ...changes, ...impliedChanges });
    if (changes.backupSchedule) await this.ledger.request(BACKUPS, set);
    await this.audit(resource, 'update', {
      fields: Object.keys(definedIn(request)),
      changes: changedFields(before, auditedSettingsOf(set)),
    });
    return this.datastores.requestChange(resource);
  }

  async setStopped(kind: Kind, ref: string, isStopped: boolean): Promise<Change<DatastoreWithSet>> {
    const resource = await this.lockPrimary(kind, ref, isStopped ? 'Stop' : 'Start');
    const { datastore, set } = resource;
    if (set.isStopped === isStopped && (isStopped || datastore.status !== 'FAILED')) {
      throw datastoreError(
        'INVALID_INPUT',
        resource,
        isStopped ? 'is stopped already.' : 'is not stopped.',
      );
    }
    if (isChoosingPrimary(set)) throw primaryIsChanging(resource);
    if (isStopped) await this.assertNoPromotion(resource);
    await this.datastores.sets.update(set, { isStopped, diskStopReason: null });
    await this.audit(resource, isStopped ? 'stop' : 'start');
    return this.datastores.requestChange(resource);
  }

  async rotateCredentials(
    kind: Kind,
    ref: string,
    graceSeconds: number,
  ): Promise<Change<DatastoreWithSet>> {
    const resource = await this.lockPrimary(kind, ref, 'Rotate the credentials of');
    const { set } = resource;
    if (set.isStopped) throw notRunning(resource);
    const logins = await this.credentials.open(set);
    if (logins.next)
      throw datastoreError('CONFLICT', resource, 'is having its password changed already.');
    if (logins.previous) await this.assertPreviousMayEnd(resource, graceSeconds);
    await this.datastores.sets.update(set, {
      credentials: await this.credentials.seal(set, beginRotation(set, logins)),
      isRotating: true,
      loginGraceSeconds: graceSeconds,
      previousLoginUntil: null,
    });
    await this.audit(resource, 'rotate_credentials', { grace_seconds: graceSeconds });
    return this.datastores.requestChange(resource, [], (current) => !current?.set.isRotating);
  }

  async delete(kind: Kind, ref: string): Promise<Change<DatastoreWithSet>> {
    const resource = await this.datastores.lock(kind, ref);
    const { datastore } = resource;
    if (datastore.promotedToSetId)
      throw datastoreError('CONFLICT', resource, 'is being promoted. Try again after.');
    if (isChoosingPrimary(resource.set)) throw primaryIsChanging(resource);
    if (isPrimary(resource) && !datastore.deletedAt) await this.assertDeletable(resource);
    await this.guard.assertUnused(kind, datastore);
    await this.datastores.ofKind(kind).update(datastore, deletionOf(datastore));
    await this.audit(resource, 'delete');
    return this.datastores.requestChange(resource, [], (current) => current === null);
  }

  private async lockPrimary(kind: Kind, ref: string, verb: string): Promise<DatastoreWithSet> {
    const resource = await this.datastores.lockActive(kind, ref);
    if (isPrimary(resource)) return resource;
    const advice = `${verb} its primary, ${resource.set.primaryId}, and the replicas follow.`;
    throw datastoreError('INVALID_INPUT', resource, `is a replica. ${advice}`);
  }

  /** Only two logins work at a time. A rotation without a grace period ends the earlier one's. */
  private async assertPreviousMayEnd(resource: DatastoreWithSet, graceSeconds: number) {
    const { set } = resource;
    if (await this.lent.isPreviousLent(set)) {
      const fault =
        'has members or jobs that still use its previous password. Wait for them to end.';
      throw datastoreError('CONFLICT', resource, fault);
    }
    if (graceSeconds === 0 || !set.previousLoginUntil || set.previousLoginUntil <= new Date())
      return;
    const until = set.previousLoginUntil.toISOString();
    const fault = `accepts its previous password until ${until}. Wait, or leave out grace_seconds to end that now.`;
    throw datastoreError('CONFLICT', resource, fault);
  }

  /** A replica that is being promoted may still need writes that only its primary has. */
  private async assertNoPromotion(resource: DatastoreWithSet): Promise<void> {
    const members = await this.datastores
      .ofKind(resource.datastore.kind)
      .find({ setId: resource.set.id });
    if (!members.some(({ promotedToSetId }) => promotedToSetId)) return;
    throw datastoreError(
      'CONFLICT',
      resource,
      'has a replica that is being promoted. Try again after.',
    );
  }

  private async assertDeletable(resource: DatastoreWithSet): Promise<void> {
    const { datastore, set } = resource;
    if (set.isProtected) {
      throw datastoreError('CONFLICT', resource, 'has deletion_protection. Turn that off first.');
    }
    await this.assertNoPromotion(resource);
    const replicas = (await this.datastores.membersOf(set)).filter(({ id }) => id !== datastore.id);
    if (replicas.length > 0) {
      const usedBy = replicas.map(({ id, name }) => ({ type: 'replica', id, name }));
      const why = 'has replicas. Delete or promote these first:';
      const { message } = datastoreError('CONFLICT', resource, why);
      const names = replicas.map(({ name }) => name).join(', ');
      throw new ApiError('CONFLICT', `${message} ${names}.`, { used_by: usedBy });
    }
    if (await this.activeRestores.isReadFrom(set)) {
      throw datastoreError(
        'CONFLICT',
        resource,
        'is being cloned, or restored to a time. Wait for that.',
      );
    }
  }

  private audit(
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
