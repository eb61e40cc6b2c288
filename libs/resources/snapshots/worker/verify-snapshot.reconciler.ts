import { Injectable } from '@nestjs/common';
import { DamagedBlob, Hooks, messageOf } from '#platform';
import { shouldRetry, done, Reconciler, sanitizeReason } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { History } from '#resources/history';
import { SnapshotCatalog, VERIFY_DATABASE } from '../snapshot-catalog.js';
import { SnapshotContents } from '../snapshot-contents.js';
import { damageOf, VERIFY_SNAPSHOT } from '../snapshot.entity.js';
import type { Snapshot } from '../snapshot.entity.js';
import { VolumeTrialRestore } from './volume-trial-restore.js';

const RETRIES = 1;

/** Restores a snapshot to a temporary disk or server, and records whether its contents are intact. */
@Injectable()
export class VerifySnapshotReconciler extends Reconciler {
  readonly kind = VERIFY_SNAPSHOT;

  constructor(
    private readonly hooks: Hooks,
    private readonly volumeTrial: VolumeTrialRestore,
    private readonly snapshots: SnapshotCatalog,
    private readonly contents: SnapshotContents,
    private readonly history: History,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const snapshot = await this.snapshots.find(run.id);
    const isRequested = snapshot?.verification?.status === 'PENDING' && !snapshot.deletedAt;
    if (!isRequested) return done();
    try {
      const finding = await this.restoreOnTrial(snapshot);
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

  override async explain(id: string, { reason, isFailure }: Setback): Promise<void> {
    const snapshot = isFailure ? await this.snapshots.find(id) : null;
    if (snapshot?.verification?.status === 'PENDING')
      await this.recordResult(snapshot, 'FAILED', reason);
  }

  private async restoreOnTrial(snapshot: Snapshot): Promise<string> {
    const contents = await this.contents.read(snapshot);
    if (!snapshot.source) return this.volumeTrial.perform(snapshot, contents);
    const recorded = await this.snapshots.digestsOf(snapshot);
    return (await this.hooks.call(VERIFY_DATABASE, snapshot, contents, recorded)).join(' ');
  }

  private async recordResult(snapshot: Snapshot, status: 'PASSED' | 'FAILED', finding: string) {
    const verification = { status, finding: sanitizeReason(finding), at: new Date().toISOString() };
    await this.snapshots.update(snapshot.id, { verification });
    await this.history.event('snapshot.verified', snapshot, verification);
  }
}
