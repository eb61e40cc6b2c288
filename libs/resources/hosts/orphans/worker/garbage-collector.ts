import { Injectable } from '@nestjs/common';
import {
  Containers,
  Disks,
  DockerVolumes,
  CommittedImages,
  nameOf,
  Networks,
  workKindOf,
} from '#drivers';
import type { Owner } from '#drivers';
import { currentHostId, log } from '#platform';
import { Ledger, sideBySide } from '#reconcile';
import { SWEEP } from '../../fleet/host.entity.js';
import { Placements } from '../../scheduler/placements.js';
import { OrphansService } from '../orphans.service.js';
import type { FoundOrphan } from '../orphans.service.js';
import { Inventory } from '../../drift/worker/inventory.js';

/** Any other container keeps nothing of its own, and is made anew wherever it is wanted. */
const IRREPLACEABLE = ['instance'];
/** These are on no VPC, and belong to work on the host itself. */
const OF_THE_HOST = ['helper', 'relay'];

/** Removes from the current host what should no longer be there, and nothing that is unknown. */
@Injectable()
export class GarbageCollector {
  constructor(
    private readonly ledger: Ledger,
    private readonly placements: Placements,
    private readonly orphans: OrphansService,
    private readonly inventory: Inventory,
    private readonly containers: Containers,
    private readonly networks: Networks,
    private readonly volumes: DockerVolumes,
    private readonly committedImages: CommittedImages,
    private readonly disks: Disks,
  ) {}

  /**
   * Removes what is recorded as deleted. Resolves to what is unknown or belongs on another host, and
   * to whether another look would find the same.
   */
  async sweep(): Promise<{ strays: FoundOrphan[]; isSettled: boolean }> {
    const found = await this.inventory.take();
    const ids = found.map(({ owner }) => owner.id);
    const states = await this.ledger.recognize(ids);
    const elsewhere = await this.placements.elsewhereThan(currentHostId(), ids);
    const condemned = await this.orphans.condemnedAt(currentHostId());

    const strays: FoundOrphan[] = [];
    let isSettled = true;
    for (const { owner, type, blocks } of found) {
      const { id } = owner;
      // Every manager sees an overlay, wherever its VPC began.
      const isMisplaced = elsewhere.has(id) && type !== 'network' && workKindOf(owner) !== 'helper';
      const isDoomed = states.get(id) === 'deleted' || (isMisplaced && condemned.has(id));
      if (isDoomed && (await this.remove(owner))) continue;
      // What has only just moved is being removed by its own worker.
      if (isDoomed || isMisplaced) isSettled = false;
      if (isMisplaced || !states.has(id) || (isDoomed && condemned.has(id))) {
        strays.push({ type, blocks, name: nameOf(owner), resourceId: id });
      }
    }
    return { strays, isSettled };
  }

  /** False if it could not be. */
  private async remove(owner: Owner): Promise<boolean> {
    // A helper under the deleted id would itself be taken for a leftover.
    const runner = { id: currentHostId(), work: SWEEP.name };
    try {
      await this.containers.removeAllOf(owner.id);
      await this.committedImages.discard(owner.id, null);
      const isGone = await this.networks.remove(owner);
      if (workKindOf(owner) === 'volume') await this.disks.remove(owner.id, false, runner);
      else await this.volumes.remove(nameOf(owner));
      log.info({ name: nameOf(owner) }, 'removed what a deleted resource left behind');
      return isGone;
    } catch (err) {
      log.warn({ err, name: nameOf(owner) }, 'could not remove a leftover; will try again');
      return false;
    }
  }

  /**
   * For a host that has been lost: removes every container that has been replaced, or may have been.
   * @param isLastCall the host is being removed, and its relay and its disks' collector go too.
   */
  async clearReplaced({ isLastCall = false } = {}): Promise<void> {
    const found = await this.containers.list();
    const states = await this.ledger.recognize(found.map(({ owner }) => owner.id));
    const spared = [...IRREPLACEABLE, ...OF_THE_HOST];
    const doomed = found.filter(({ owner }) =>
      spared.includes(workKindOf(owner))
        ? states.get(owner.id) === 'deleted'
        : states.has(owner.id),
    );
    await sideBySide(doomed.map(({ id }) => this.containers.remove(id)));
    if (!isLastCall) return;
    await this.containers.removeAllOf(currentHostId());
    await this.sweep();
  }
}
