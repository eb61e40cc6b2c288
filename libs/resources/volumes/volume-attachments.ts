import { Injectable } from '@nestjs/common';
import { ApiError, quote } from '#platform';
import { History } from '#resources/history';
import { Dependencies } from '#resources/model';
import { VolumeMover } from './volume-mover.js';
import { mountPathOf, Volume } from './volume.entity.js';
import { VolumesStore } from './volumes.store.js';

export const MAX_VOLUMES_PER_HOLDER = 16;

interface Holder {
  id: string;
  hostId: string;
  /** The holder has no host yet, and may be placed on any. */
  awaitsCapacity: boolean;
}

function whyTaken(volume: Volume, requesterId: string): string {
  const { holderId, attachment } = volume;
  if (attachment === 'detaching') return 'is still being detached. Try again when it is AVAILABLE.';
  return holderId === requesterId
    ? `can have one mount path, and this instance has it at ${quote(mountPathOf(volume))}.`
    : `is in use by the instance ${holderId}. Detach it first.`;
}

/**
 * Attaches volumes to instances. A volume is free again only when no container of its holder mounts
 * it.
 */
@Injectable()
export class VolumeAttachments {
  constructor(
    private readonly store: VolumesStore,
    private readonly mover: VolumeMover,
    private readonly dependencies: Dependencies,
    private readonly history: History,
  ) {}

  heldBy(holderId: string): Promise<Volume[]> {
    return this.store.heldBy(holderId);
  }

  /** Call this with the holder and the volume locked, then request the holder's work. */
  async requestAttach(volume: Volume, holder: Holder, mountPath: string) {
    const { id, name } = volume;
    const { id: holderId, hostId } = holder;
    if (volume.holderId) {
      throw new ApiError('CONFLICT', `The volume ${quote(name)} ${whyTaken(volume, holderId)}`);
    }
    const others = (await this.heldBy(holderId)).filter((it) => it.attachment !== 'detaching');
    const samePath = others.find((other) => other.mountPath === mountPath);
    if (samePath) {
      const message = `The volume ${quote(samePath.name)} is mounted at ${quote(mountPath)} already.`;
      throw new ApiError('CONFLICT', message, { fields: { mount_path: 'is taken' } });
    }
    if (others.length >= MAX_VOLUMES_PER_HOLDER) {
      const message = `An instance can have ${MAX_VOLUMES_PER_HOLDER} volumes. Detach one first.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_VOLUMES_PER_HOLDER });
    }
    if (volume.hasBeenUsed && volume.hostId !== hostId) {
      const advice = `Give it to an instance there, or restore a snapshot of it with placement.host_id ${hostId}.`;
      const message = `The volume ${quote(name)} is on the host ${volume.hostId}, and the instance on another.`;
      throw new ApiError('CONFLICT', `${message} ${advice}`);
    }
    if (!holder.awaitsCapacity) await this.pinTo(hostId, volume);
    await this.store.update(id, { holderId, mountPath, attachment: 'attaching' });
    await this.dependencies.add(holderId, 'volumes', id);
    const details = { name, instance_id: holderId, mount_path: mountPath };
    await this.history.record('volume.attach', volume, details);
  }

  /** For a holder that waited for capacity, and now has a host. */
  async moveUnusedTo(holderId: string, hostId: string): Promise<void> {
    for (const volume of await this.store.lockUnusedOf(holderId)) {
      await this.pinTo(hostId, volume);
    }
  }

  /**
   * Call this with the holder locked, then request the holder's work. False if the holder no longer
   * has the volume.
   */
  async requestDetach(volume: Volume, holderId: string): Promise<boolean> {
    if (!(await this.store.markDetaching(volume.id, holderId))) return false;
    const details = { name: volume.name, instance_id: holderId, mount_path: volume.mountPath };
    await this.history.record('volume.detach', volume, details);
    return true;
  }

  /**
   * For the holder's reconciler, which has carried out the attachments and detachments that it
   * read. A later request is left for its next run.
   */
  async confirm(changes: Volume[]): Promise<void> {
    for (const { id, attachment, holderId } of changes) {
      if (attachment !== 'detaching') {
        await this.store.markAttached(id);
        continue;
      }
      const isDetached = await this.store.markDetached(id);
      if (isDetached && holderId) await this.dependencies.remove(holderId, 'volumes', id);
    }
  }

  /** For the reconciler of a holder whose containers are gone. */
  async release(holderId: string): Promise<void> {
    await this.store.detachAllFrom(holderId);
  }

  private async pinTo(hostId: string, volume: Volume): Promise<void> {
    await this.mover.recreateOn(hostId, volume);
    await this.store.update(volume.id, { hasBeenUsed: true });
  }
}
