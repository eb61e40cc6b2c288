import { Injectable } from '@nestjs/common';
import { Containers } from '#drivers';
import { blocked } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { ManagedVolumes } from '#resources/volumes';
import { Datastore } from '../../../datastore.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { WalArchive } from '../backups/wal-archive.js';
import { hostOf, onHostOf } from '../set-context.js';
import type { SetContext, Unfinished } from '../set-context.js';
import { SetGroups } from '../../set-groups.js';
import { StoredDumps } from '../../../transfers/stored-dumps.store.js';

const SOON_MS = 100;

/** Removes what is deleted. A row goes only after its containers and its volume have. */
@Injectable()
export class MemberRemover {
  constructor(
    private readonly containers: Containers,
    private readonly volumes: ManagedVolumes,
    private readonly archive: WalArchive,
    private readonly groups: SetGroups,
    private readonly dumps: StoredDumps,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  async removeDeletedReplicas(context: SetContext): Promise<Unfinished> {
    const { run, deletedReplicas } = context;
    const unfinished: Unfinished = [];
    for (const replica of deletedReplicas) {
      const { isAway, isLost } = hostOf(context, replica);
      const isGone = (!isAway || isLost) && (await this.removeServer(run, replica));
      if (isGone) await run.write(() => this.replicaSets.dropMember(replica));
      else unfinished.push('A replica is being deleted.');
    }
    return unfinished;
  }

  async removeSet(run: Run, rows: ReplicaSetRows): Promise<Outcome> {
    const { set, members } = rows;
    const areGone = [await onHostOf(set, () => this.containers.removeAllOf(set.id))];
    for (const member of members) areGone.push(await this.removeServer(run, member));
    if (areGone.includes(false)) return blocked(SOON_MS, 'It is being deleted.');
    await this.archive.discard(run, set);
    return this.replicaSets.dropSet(rows, async () => {
      await this.groups.leaveAll(set);
      await this.dumps.dropAllOf(set);
    });
  }

  /** True once its containers and its volume are gone. */
  private async removeServer(run: Run, member: Datastore): Promise<boolean> {
    if (!(await onHostOf(member, () => this.containers.removeAllOf(member.id)))) return false;
    const volume = await this.volumes.heldBy(member.id);
    if (volume && !volume.deletedAt) await run.write(() => this.volumes.discard(volume));
    return !volume;
  }
}
