import { Injectable } from '@nestjs/common';
import { ApiError, assertPermitted } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { SnapshotCatalog, SnapshotsService } from '#resources/snapshots';
import type { Snapshot } from '#resources/snapshots';
import { VERIFY_SNAPSHOT } from '../datastore.entity.js';
import { DatastoresStore } from '../datastores.store.js';
import type { Kind } from '../replica-set.entity.js';
import { DatastoreSnapshots } from './datastore-snapshots.js';

/** Takes, lists and verifies the snapshots of databases and caches. */
@Injectable()
export class BackupsService {
  constructor(
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly datastores: DatastoresStore,
    private readonly datastoreSnapshots: DatastoreSnapshots,
    private readonly snapshots: SnapshotsService,
    private readonly records: SnapshotCatalog,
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

  async verify(id: string): Promise<Change<Snapshot>> {
    const snapshot = await this.snapshots.lockAvailable(id);
    if (!snapshot.source) {
      throw new ApiError(
        'INVALID_INPUT',
        "Only a database's or a cache's snapshot can be verified.",
      );
    }
    snapshot.verification = { status: 'PENDING', finding: '', at: new Date().toISOString() };
    await this.records.update(snapshot.id, { verification: snapshot.verification });
    await this.history.record('snapshot.verify', snapshot);
    const work = [{ kind: VERIFY_SNAPSHOT, resource: snapshot }];
    return this.ledger.changeOf(work, snapshot, () => this.records.find(snapshot.id));
  }
}
