import { Injectable } from '@nestjs/common';
import type { ProbeReport } from '#drivers';
import { BYTES_PER_MB, currentContext, pause, SECOND_MS } from '#platform';
import { Ledger } from '#reconcile';
import { ManagedVolumes, VolumeOpener } from '#resources/volumes';
import type { Volume } from '#resources/volumes';
import type { Datastore } from '../../../datastore.entity.js';
import { STORAGE_GROWTH } from '../../../replica-set.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import type { SetContext } from '../set-context.js';
import { isDiskFull, nearlyFullAtGbOf } from '../watch/steady-state.js';

const NEW_VOLUME = { waitMs: 2 * SECOND_MS, pollMs: 20 };

/** Finds and opens members' volumes, and records how large and how full they are. */
@Injectable()
export class MemberDisks {
  constructor(
    private readonly ledger: Ledger,
    private readonly volumes: ManagedVolumes,
    private readonly opener: VolumeOpener,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  async volumeOf(member: Datastore): Promise<Volume | null> {
    // A new disk takes less time than the ledger needs to come back to delayed work.
    const endsAtMs = performance.now() + (member.notReadySince ? 0 : NEW_VOLUME.waitMs);
    for (;;) {
      const volume = await this.volumes.heldBy(member.id);
      const isBeingMade = volume?.madeSizeGb === null && !volume.statusReason;
      if (!isBeingMade || performance.now() >= endsAtMs) return volume;
      await pause(NEW_VOLUME.pollMs, currentContext().signal);
    }
  }

  async open({ run }: SetContext, member: Datastore, volume: Volume): Promise<void> {
    // A disk that has just been made is known to be mounted, and to be the right one.
    const isNew = member.status === 'CREATING' && !member.notReadySince && run.failures === 0;
    if (!isNew || volume.isEncrypted) await this.opener.open(volume, run);
  }

  async recordVolume({ run, set, primary }: SetContext, member: Datastore, volume: Volume) {
    const { madeSizeGb: provisionedStorageGb, isEncrypted, usedBytes } = volume;
    await this.replicaSets.updateMember(run, member, { provisionedStorageGb, isEncrypted });
    if (member === primary) await this.replicaSets.updateSet(run, set, { usedBytes });
  }

  async recordFreeSpace({ run, set }: SetContext, member: Datastore, { freeBytes }: ProbeReport) {
    if (freeBytes === undefined) return;
    const isFull = isDiskFull(freeBytes);
    const nearlyFullAtGb = nearlyFullAtGbOf(set, member, freeBytes);
    const isRoomChanged = nearlyFullAtGb !== member.nearlyFullAtGb;
    if (isFull === member.isDiskFull && !isRoomChanged) return;
    await run.write(async () => {
      if (isFull !== member.isDiskFull) {
        const reason = `Its disk has ${Math.floor(freeBytes / BYTES_PER_MB)} MB free.`;
        await this.replicaSets.recordEvent(member, isFull ? 'disk_full' : 'disk_freed', { reason });
      }
      await this.replicaSets.updateMember(run, member, { isDiskFull: isFull, nearlyFullAtGb });
      if (isRoomChanged) await this.ledger.request(STORAGE_GROWTH, set);
    });
  }
}
