import { Injectable } from '@nestjs/common';
import { HelperFailed, MajorUpgrades, nameOf, volumeOf } from '#drivers';
import type { ServerPlan } from '#drivers';
import { messageOf, SECOND_MS } from '#platform';
import { blocked, gone, Reconciler, requeued, shouldRetry } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { SnapshotCatalog, SnapshotContents } from '#resources/snapshots';
import { ManagedVolumes } from '#resources/volumes';
import type { Datastore } from '../../../datastore.entity.js';
import { UPGRADE } from '../../../replica-set.entity.js';
import type { ReplicaSet, Upgrade } from '../../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { ServerRestores } from '../backups/server-restores.js';
import { ServerPlans } from '../members/server-plans.js';
import { onHostOf } from '../set-context.js';
import { UpgradePhases } from './upgrade-phases.js';

const RETRIES = 2;

/** Writes are paused only for a set that is otherwise at rest. */
const isAtRest = ({ set, members, primary }: ReplicaSetRows) =>
  primary?.status === 'RUNNING' &&
  !set.primaryChange &&
  !set.isStopped &&
  !set.isPrimaryUnknown &&
  !members.some(({ promotedToSetId, formerSize }) => promotedToSetId ?? formerSize);

/** The part of an upgrade that takes long. `upgrade-phases.ts` has the whole. */
@Injectable()
export class UpgradeCopyReconciler extends Reconciler {
  readonly kind = UPGRADE;

  constructor(
    private readonly replicaSets: ReplicaSetStore,
    private readonly phases: UpgradePhases,
    private readonly snapshots: SnapshotCatalog,
    private readonly contents: SnapshotContents,
    private readonly restores: ServerRestores,
    private readonly upgrades: MajorUpgrades,
    private readonly volumes: ManagedVolumes,
    private readonly plans: ServerPlans,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const rows = await this.replicaSets.findUpgrading(run.id);
    if (!rows?.set.upgrade || !rows.primary) return gone();
    const { set, primary } = rows;
    const { upgrade } = rows.set;
    try {
      if (upgrade.phase === 'rehearsing') return await this.rehearse(run, rows, upgrade);
      if (upgrade.phase === 'copying') return await this.copy(run, set, primary, upgrade);
    } catch (error) {
      if (!(error instanceof HelperFailed) && shouldRetry(error, run, RETRIES)) throw error;
      const step = upgrade.phase === 'rehearsing' ? 'The rehearsal on a copy' : 'Copying the data';
      const why = error instanceof HelperFailed ? error.output : messageOf(error);
      await this.phases.fail(run, set, `${step} failed. ${why}`);
    }
    return blocked(SECOND_MS, 'Its servers are being restarted.');
  }

  private async rehearse(run: Run, rows: ReplicaSetRows, upgrade: Upgrade): Promise<Outcome> {
    const { set } = rows;
    const snapshot = await this.snapshots.find(upgrade.snapshotId);
    if (snapshot?.status === 'CREATING')
      return blocked(SECOND_MS / 4, 'Its backup is being taken.');
    if (set.isStopped || snapshot?.status !== 'AVAILABLE') {
      const why = set.isStopped
        ? 'It was stopped.'
        : `It has no backup. ${snapshot?.statusReason ?? 'That was deleted.'}`;
      await onHostOf(set, () => this.restores.removeScratch(upgrade.id));
      await this.phases.fail(run, set, why);
      return requeued();
    }
    if (!isAtRest(rows)) return blocked(SECOND_MS, 'Another change to it is under way.');

    const old = this.planOf(set);
    const backup = { ...(await this.contents.read(snapshot)), database: set.databaseName };
    await onHostOf(set, () =>
      this.restores.withCopy({ ...set, id: upgrade.id }, old, backup, (volume) =>
        this.upgrades.rehearse(old, this.nextPlanOf(set, upgrade), volume, upgrade.id),
      ),
    );
    await this.phases.enter(run, set, { phase: 'pausing' }, isAtRest);
    return requeued();
  }

  private async copy(
    run: Run,
    set: ReplicaSet,
    primary: Datastore,
    upgrade: Upgrade,
  ): Promise<Outcome> {
    const volume = await this.volumes.heldBy(primary.id);
    if (!volume) throw new Error('Its volume is gone.');
    const plan = { ...this.nextPlanOf(set, upgrade), dataGeneration: primary.dataGeneration + 1 };
    await onHostOf(primary, () =>
      this.upgrades.copy(plan, nameOf(volumeOf(volume.id)), upgrade.id),
    );
    await this.phases.enter(run, set, { phase: 'switching' });
    return requeued();
  }

  /** With the set's parameters, so that the new version is seen to accept them. */
  private planOf(set: ReplicaSet): ServerPlan {
    return { ...this.plans.offline(set), parameters: set.lastGoodParameters };
  }

  private nextPlanOf(set: ReplicaSet, { id: upgradeId, version, image }: Upgrade): ServerPlan {
    return { ...this.planOf(set), version, image, upgradeId };
  }
}
