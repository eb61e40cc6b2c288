import { Injectable } from '@nestjs/common';
import { addWarning, assertPermitted } from '#platform';
import type { Page, PageQuery } from '#platform';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { SnapshotsService } from '#resources/snapshots';
import type { Snapshot } from '#resources/snapshots';
import { DatastoresStore } from '../datastores.store.js';
import type { Kind } from '../replica-set.entity.js';
import { archivesWal, DatastoreSnapshots } from './datastore-snapshots.js';
import { presentWindow, RestoreWindowDto } from './restore-window.dto.js';
import { RESTORABLE_TO_A_TIME, RestoreWindows } from './restore-windows.js';

/** Takes and lists the snapshots of databases and caches. */
@Injectable()
export class BackupsService {
  constructor(
    private readonly quotas: Quotas,
    private readonly datastores: DatastoresStore,
    private readonly datastoreSnapshots: DatastoreSnapshots,
    private readonly snapshots: SnapshotsService,
    private readonly windows: RestoreWindows,
    private readonly history: History,
  ) {}

  async snapshot(kind: Kind, ref: string, description?: string): Promise<Change<Snapshot>> {
    assertPermitted(kind === 'cache' ? 'cache:read' : 'db:read');
    await this.quotas.lock();
    const resource = await this.datastores.lockStarted(kind, ref);
    await this.snapshots.assertBelowLimit();
    const change = await this.datastoreSnapshots.take(resource, { description });
    await this.history.record('snapshot.create', change.row, {
      database_id: resource.datastore.id,
    });
    return change;
  }

  async list(kind: Kind, ref: string, query: PageQuery): Promise<Page<Snapshot>> {
    return this.snapshots.list(query, (await this.datastores.get(kind, ref)).set.id);
  }

  async restoreWindow(ref: string): Promise<RestoreWindowDto> {
    const { set } = await this.datastores.get('database', ref);
    if (!archivesWal(set)) addWarning(`Only ${RESTORABLE_TO_A_TIME} can be restored to a time.`);
    return presentWindow(set, await this.windows.spansOf(set));
  }
}
