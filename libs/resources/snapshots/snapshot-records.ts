import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { actingAs, Database, DataKeys } from '#platform';
import type { Hook, Owned, TenantRows } from '#platform';
import { Ledger } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { History } from '#resources/history';
import { SNAPSHOT, Snapshot } from './snapshot.entity.js';
import type { ContentDigests } from './snapshot.entity.js';

/** What the source held, if it was copied and that is known. Otherwise, why it was not copied. */
export type Exported = { digests?: ContentDigests } | { hitch: Outcome };

/** Hands `consume` the bytes of the database or cache that is a snapshot's source. */
export const EXPORT_DATABASE: Hook<
  [snapshot: Snapshot, run: Run, consume: (chunks: AsyncIterable<Buffer>) => Promise<void>],
  Exported
> = { name: 'export database' };

/** Called in the transaction that makes a new snapshot AVAILABLE. */
export const SNAPSHOT_TAKEN: Hook<[snapshot: Snapshot]> = { name: 'snapshot taken' };

export type SnapshotOrder = Parameters<TenantRows<Snapshot>['insert']>[0];

/** What databases may do with snapshots, in a request or on a worker. */
@Injectable()
export class SnapshotRecords {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly dataKeys: DataKeys,
    private readonly history: History,
  ) {}

  private get snapshots() {
    return this.db.unscoped(Snapshot);
  }

  find(id: string): Promise<Snapshot | null> {
    return this.snapshots.findOneBy({ id });
  }

  /** Undefined if none were recorded, as for a snapshot of the first release. */
  async digestsOf({ id }: Snapshot): Promise<ContentDigests | undefined> {
    const row = await this.snapshots.findOne({
      where: { id },
      select: { id: true, digests: true },
    });
    return row?.digests ?? undefined;
  }

  /** Oldest first, without those that are being deleted. */
  ofSource(sourceId: string): Promise<Snapshot[]> {
    return this.snapshots.find({
      where: { sourceId, deletedAt: IsNull() },
      order: { position: 'ASC' },
    });
  }

  async begin(owner: Pick<Owned, 'tenantId' | 'userId'>, order: SnapshotOrder) {
    const insert = () => this.db.owned(Snapshot, 'snapshot').insert(order);
    const snapshot = await actingAs(owner.userId, owner.tenantId, insert);
    if (snapshot.kmsKeyId) await this.dataKeys.create(snapshot, snapshot.kmsKeyId);
    return this.ledger.change(SNAPSHOT, Snapshot, snapshot);
  }

  async note(id: string, fields: Partial<Pick<Snapshot, 'verification' | 'source'>>) {
    await this.snapshots.update(id, fields);
  }

  /** It is deleted once nothing reads it. */
  async expire(snapshot: Snapshot): Promise<void> {
    const { affected } = await this.snapshots.update(snapshot.id, { expiresAt: new Date() });
    if (affected) await this.ledger.request(SNAPSHOT, snapshot);
  }

  /** For a reader that has found it damaged. */
  async condemn(snapshot: Snapshot, reason: string): Promise<void> {
    const where = { id: snapshot.id, status: 'AVAILABLE' as const, deletedAt: IsNull() };
    const { affected } = await this.snapshots.update(where, {
      status: 'ERROR',
      statusReason: reason,
    });
    if (!affected) return;
    await this.history.event('snapshot.error', snapshot, { reason });
    await this.ledger.request(SNAPSHOT, snapshot);
  }
}
