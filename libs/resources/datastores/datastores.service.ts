import { Injectable } from '@nestjs/common';
import { ApiError, Handles } from '#platform';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { grantableOf } from '#resources/identity';
import { DNS_NAMES_IN } from '#resources/instances';
import { DeletionGuard, deletionOf } from '#resources/model';
import { ActiveRestoresStore } from './backups/active-restores.store.js';
import { beginRotation, Credentials } from './connections/credentials.js';
import { LentLoginsStore } from './connections/lent-logins.store.js';
import {
  datastoreError,
  isBeingUpgraded,
  notRunning,
  primaryIsChanging,
} from './datastore-errors.js';
import { isPrimary } from './datastore.entity.js';
import type { Datastore, DatastoreWithSet } from './datastore.entity.js';
import { DatastoresStore } from './datastores.store.js';
import { isChoosingPrimary, pendingVersionOf } from './replica-set.entity.js';
import type { Kind } from './replica-set.entity.js';

/** The requests that are the same for an existing database and an existing cache. */
@Injectable()
export class DatastoresService {
  constructor(
    private readonly datastores: DatastoresStore,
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

  async setStopped(kind: Kind, ref: string, isStopped: boolean): Promise<Change<DatastoreWithSet>> {
    const resource = await this.datastores.lockPrimary(kind, ref, isStopped ? 'Stop' : 'Start');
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
    const resource = await this.datastores.lockPrimary(kind, ref, 'Rotate the credentials of');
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
    if (pendingVersionOf(set)) throw isBeingUpgraded(resource);
    // What is bound to an earlier holder of its address connects to this one.
    for (const former of await this.datastores.formerHoldersOf(set))
      await this.guard.assertUnused(set.kind, { id: former.id, name: datastore.name });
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
