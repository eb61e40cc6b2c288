import { Injectable } from '@nestjs/common';
import { actingAs, Database, DataKeys } from '#platform';
import type { Hook, Owned, TenantRows } from '#platform';
import { Ledger } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { History } from '#resources/history';
import { SNAPSHOT, Snapshot, VERIFY_SNAPSHOT } from './snapshot.entity.js';
import type { ContentDigests } from './snapshot.entity.js';
import type { Contents } from './snapshot-contents.js';
import { SnapshotsStore } from './snapshots.store.js';

/**
 * After a copy, the digests of what the source held, if they are known. Otherwise the outcome that
 * says why there was no copy.
 */
export type ExportResult = { digests?: ContentDigests } | { outcome: Outcome };

/** Passes `consume` the bytes of the database or cache that is a snapshot's source. */
export const EXPORT_DATABASE: Hook<
  [snapshot: Snapshot, run: Run, consume: (chunks: AsyncIterable<Buffer>) => Promise<void>],
  ExportResult
> = { name: 'export database' };

/** Restores a database's or a cache's snapshot to a temporary place. Resolves to what was compared. */
export const VERIFY_DATABASE: Hook<
  [snapshot: Snapshot, contents: Contents, recorded?: ContentDigests],
  string
> = {
  name: 'verify database',
};

/** Called in the transaction that makes a new snapshot AVAILABLE. */
export const SNAPSHOT_TAKEN: Hook<[snapshot: Snapshot]> = { name: 'snapshot taken' };

export type NewSnapshot = Parameters<TenantRows<Snapshot>['insert']>[0];

/** Lets databases and caches create, find and expire snapshots, in a request or on a worker. */
@Injectable()
export class SnapshotCatalog {
  constructor(
    private readonly db: Database,
    private readonly store: SnapshotsStore,
    private readonly ledger: Ledger,
    private readonly dataKeys: DataKeys,
    private readonly history: History,
  ) {}

  find(id: string): Promise<Snapshot | null> {
    return this.store.find(id);
  }

  /** Undefined if none were recorded, as for a snapshot of the first release. */
  digestsOf({ id }: Snapshot): Promise<ContentDigests | undefined> {
    return this.store.digestsOf(id);
  }

  /** Oldest first, without those that are being deleted. */
  ofSource(sourceId: string): Promise<Snapshot[]> {
    return this.store.ofSource(sourceId);
  }

  async create(owner: Pick<Owned, 'tenantId' | 'userId'>, fields: NewSnapshot) {
    const insert = () => this.db.owned(Snapshot, 'snapshot').insert(fields);
    const snapshot = await actingAs(owner.userId, owner.tenantId, insert);
    if (snapshot.kmsKeyId) await this.dataKeys.create(snapshot, snapshot.kmsKeyId);
    return this.ledger.change(SNAPSHOT, Snapshot, snapshot);
  }

  async update(id: string, fields: Partial<Pick<Snapshot, 'verification' | 'source'>>) {
    await this.store.update(id, fields);
  }

  async requestVerification(snapshot: Snapshot) {
    snapshot.verification = { status: 'PENDING', finding: '', at: new Date().toISOString() };
    await this.store.update(snapshot.id, { verification: snapshot.verification });
    const work = [{ kind: VERIFY_SNAPSHOT, resource: snapshot }];
    return this.ledger.changeOf(work, snapshot, () => this.find(snapshot.id));
  }

  /** The snapshot is then deleted as soon as no restore reads it. */
  async expire(snapshot: Snapshot): Promise<void> {
    const exists = await this.store.update(snapshot.id, { expiresAt: new Date() });
    if (exists) await this.ledger.request(SNAPSHOT, snapshot);
  }

  /** For a reader that has found the snapshot damaged. */
  async markDamaged(snapshot: Snapshot, reason: string): Promise<void> {
    if (!(await this.store.markFailed(snapshot.id, reason))) return;
    await this.history.event('snapshot.error', snapshot, { reason });
    await this.ledger.request(SNAPSHOT, snapshot);
  }
}
