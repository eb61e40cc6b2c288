import { Injectable } from '@nestjs/common';
import {
  AGENT_KIND,
  CommittedImages,
  Containers,
  Disks,
  DockerVolumes,
  INGRESS_KIND,
  nameOf,
  Networks,
  workKindOf,
} from '#drivers';
import type { Owner } from '#drivers';
import { currentHostId, log } from '#platform';
import { awaitAll, Ledger } from '#reconcile';
import { Inventory } from '../../drift/worker/inventory.js';
import { FLOATING, SWEEP, TUNNEL } from '../../fleet/host.entity.js';
import { Placements } from '../../scheduler/placements.js';
import { OrphansService } from '../orphans.service.js';
import type { FoundOrphan } from '../orphans.store.js';

/** The kinds whose containers hold files. Any other container can be recreated anywhere. */
const KINDS_WITH_FILES = ['instance'];
/** These containers are on no VPC, and belong to work on the host itself. */
const HOST_KINDS = ['helper', 'relay', AGENT_KIND, INGRESS_KIND, TUNNEL.name, FLOATING.name];

/** Removes leftovers from the current host. An object with an unknown id is never removed. */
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
   * Removes the leftovers of deleted resources. Resolves to the orphans, which are unknown or
   * belong on another host, and to whether another sweep would find the same.
   */
  async sweep(): Promise<{ orphans: FoundOrphan[]; isSettled: boolean }> {
    const found = await this.inventory.list();
    const ids = found.map(({ owner }) => owner.id);
    const states = await this.ledger.statesOf(ids);
    const elsewhere = await this.placements.elsewhereThan(currentHostId(), ids);
    const marked = await this.orphans.markedForDeletionAt(currentHostId());

    const orphans: FoundOrphan[] = [];
    let isSettled = true;
    for (const { owner, type, blocks } of found) {
      const { id } = owner;
      // Every manager sees an overlay, wherever its VPC began.
      const isMisplaced = elsewhere.has(id) && type !== 'network' && workKindOf(owner) !== 'helper';
      const shouldRemove = states.get(id) === 'deleted' || (isMisplaced && marked.has(id));
      if (shouldRemove && (await this.remove(owner))) continue;
      // A resource that has only just moved is being removed from here by its own reconciler.
      if (shouldRemove || isMisplaced) isSettled = false;
      if (isMisplaced || !states.has(id) || (shouldRemove && marked.has(id))) {
        orphans.push({ type, blocks, name: nameOf(owner), resourceId: id });
      }
    }
    return { orphans, isSettled };
  }

  /** False if the leftover could not be removed. */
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
   * For a host that has been lost: removes every container that has been replaced, or may have
   * been.
   * @param isHostRemoved also removes the host's own containers, and sweeps the host one last time.
   */
  async removeReplaced({ isHostRemoved = false } = {}): Promise<void> {
    const found = await this.containers.list();
    const states = await this.ledger.statesOf(found.map(({ owner }) => owner.id));
    const keptKinds = [...KINDS_WITH_FILES, ...HOST_KINDS];
    const replaced = found.filter(({ owner }) =>
      keptKinds.includes(workKindOf(owner))
        ? states.get(owner.id) === 'deleted'
        : states.has(owner.id),
    );
    await awaitAll(replaced.map(({ id }) => this.containers.remove(id)));
    if (!isHostRemoved) return;
    await this.containers.removeAllOf(currentHostId());
    await this.sweep();
  }
}
