import { Injectable } from '@nestjs/common';
import { DamagedBlob, messageOf } from '#platform';
import { shouldRetry, done, Reconciler, sanitizeReason } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { History } from '#resources/history';
import { damageOf, SnapshotContents, SnapshotCatalog } from '#resources/snapshots';
import type { Snapshot } from '#resources/snapshots';
import { VERIFY_SNAPSHOT } from '../../datastore.entity.js';
import { Backends } from '../../worker/backends.js';

const RETRIES = 1;

/** Restores a snapshot to a temporary server, and records whether its contents are intact. */
@Injectable()
export class VerifySnapshotReconciler extends Reconciler {
  readonly kind = VERIFY_SNAPSHOT;

  constructor(
    private readonly backends: Backends,
    private readonly snapshots: SnapshotCatalog,
    private readonly contents: SnapshotContents,
    private readonly history: History,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const snapshot = await this.snapshots.find(run.id);
    const isRequested = snapshot?.verification?.status === 'PENDING' && !snapshot.deletedAt;
    if (!isRequested || !snapshot.source) return done();
    try {
      const contents = await this.contents.read(snapshot);
      const recorded = await this.snapshots.digestsOf(snapshot);
      const finding = await this.backends
        .of(snapshot.source.tier)
        .verify(snapshot, contents, recorded);
      await run.write(() => this.recordResult(snapshot, 'PASSED', finding));
    } catch (error) {
      const isDamaged = error instanceof DamagedBlob;
      if (!isDamaged && shouldRetry(error, run, RETRIES)) throw error;
      const finding = isDamaged ? damageOf(snapshot, error.message) : messageOf(error);
      await run.write(async () => {
        await this.recordResult(snapshot, 'FAILED', finding);
        if (isDamaged) await this.snapshots.markDamaged(snapshot, finding);
      });
    }
    return done();
  }

  private async recordResult(snapshot: Snapshot, status: 'PASSED' | 'FAILED', finding: string) {
    const verification = { status, finding: sanitizeReason(finding), at: new Date().toISOString() };
    await this.snapshots.update(snapshot.id, { verification });
    await this.history.event('snapshot.verified', snapshot, verification);
  }
}
