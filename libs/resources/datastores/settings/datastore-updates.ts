import { Injectable } from '@nestjs/common';
import { changedFields, definedIn } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import type { DatastoreWithSet } from '../datastore.entity.js';
import { DatastoresStore } from '../datastores.store.js';
import { SetGroups } from '../dedicated/set-groups.js';
import { UpgradeRequests } from '../dedicated/upgrade-requests.js';
import { BACKUPS, STORAGE_GROWTH, workOnUpgrade } from '../replica-set.entity.js';
import type { Kind } from '../replica-set.entity.js';
import { Tiers } from '../tiers/tiers.js';
import { auditedSettingsOf, changesOf } from './settings-changes.js';
import type { SettingsRequest } from './settings-changes.js';

/** Changes the settings of a database or a cache. */
@Injectable()
export class DatastoreUpdates {
  constructor(
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly datastores: DatastoresStore,
    private readonly tiers: Tiers,
    private readonly groups: SetGroups,
    private readonly upgrades: UpgradeRequests,
    private readonly history: History,
  ) {}

  async update(
    kind: Kind,
    ref: string,
    request: SettingsRequest,
  ): Promise<Change<DatastoreWithSet>> {
    await this.quotas.lock();
    const resource = await this.datastores.lockThroughPrimary(kind, ref, 'Change');
    const { datastore, set } = resource;
    const before = auditedSettingsOf(set);
    const tier = this.tiers.get(set.tier, request);
    const changes = changesOf(request, set);
    const upgrade = await this.upgrades.begin(resource, request.version, changes);
    const impliedChanges = await tier.reserveChange(resource, changes);
    await this.datastores.sets.update(set, { ...changes, ...upgrade, ...impliedChanges });
    await this.groups.replace(set, request.security_group_ids);

    if (changes.backupSchedule) await this.ledger.request(BACKUPS, set);
    if (changes.maxStorageGb || set.growthError) await this.ledger.request(STORAGE_GROWTH, set);
    await this.history.record(`${kind}.update`, datastore, {
      name: datastore.name,
      fields: Object.keys(definedIn(request)),
      changes: changedFields(before, auditedSettingsOf(set)),
    });
    const upgrading = request.version && set.upgrade ? [workOnUpgrade(set.upgrade, set)] : [];
    const named = await this.datastores.ofKind(kind).get(ref);
    return this.datastores.requestChange({ datastore: named, set }, upgrading);
  }
}
