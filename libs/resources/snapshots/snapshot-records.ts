import { Injectable } from '@nestjs/common';
import { actingAs, Database, DataKeys, Readers } from '#platform';
import type { Owned, TenantRows } from '#platform';
import { Ledger } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { History } from '#resources/history';
import { SNAPSHOT, Snapshot } from './snapshot.entity.js';
import type { ContentDigests } from './snapshot.entity.js';

/** What the source held, if it was copied and that is known. Otherwise, why it was not copied. */
export type Exported = { digests?: ContentDigests } | { hitch: Outcome };

/** Hands `consume` a database's bytes. */
type Exporter = (
  snapshot: Snapshot,
  run: Run,
  consume: (chunks: AsyncIterable<Buffer>) => Promise<void>,
) => Promise<Exported>;

export type SnapshotOrder = Parameters<TenantRows<Snapshot>['insert']>[0];

/** What databases may do with snapshots, in a request or on a worker. */
@Injectable()
export class SnapshotRecords {
  /** Each answers as in "is being restored into …". */
  readonly readers = new Readers();
  /** These are set by the worker half of databases. */
  exportDatabase?: Exporter;
  onAvailable?: (snapshot: Snapshot) => Promise<void>;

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

  /** Oldest first. */
  ofSource(sourceId: string): Promise<Snapshot[]> {
    return this.snapshots.find({ where: { sourceId }, order: { position: 'ASC' } });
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
    const where = { id: snapshot.id, status: 'AVAILABLE' as const };
    const { affected } = await this.snapshots.update(where, {
      status: 'ERROR',
      statusReason: reason,
    });
    if (!affected) return;
    await this.history.event('snapshot.error', snapshot, { reason });
    await this.ledger.request(SNAPSHOT, snapshot);
  }
}
