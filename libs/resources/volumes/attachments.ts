import { Injectable } from '@nestjs/common';
import { ApiError, Database, FOR_NO_KEY_UPDATE, quote } from '#platform';
import { History } from '#resources/history';
import { Dependencies } from '#resources/model';
import { VolumeMoves } from './volume-moves.js';
import { Volume } from './volume.entity.js';

export const MAX_VOLUMES_PER_HOLDER = 16;

interface Holder {
  id: string;
  hostId: string;
  /** It may yet go to any host. */
  awaitsRoom: boolean;
}

const FREE = { holderId: null, mountPath: null, attachment: null };

function takenBy({ holderId, attachment, mountPath }: Volume, askerId: string): string {
  if (attachment === 'detaching') return 'is still being detached. Try again when it is AVAILABLE.';
  return holderId === askerId
    ? `can have one mount path, and this instance has it at ${quote(mountPath ?? '')}.`
    : `is in use by the instance ${holderId}. Detach it first.`;
}

/** Which volume is whose. A volume is free again only when no container of its holder has it. */
@Injectable()
export class Attachments {
  constructor(
    private readonly db: Database,
    private readonly moves: VolumeMoves,
    private readonly dependencies: Dependencies,
    private readonly history: History,
  ) {}

  private get volumes() {
    return this.db.unscoped(Volume);
  }

  of(holderId: string): Promise<Volume[]> {
    return this.volumes.find({ where: { holderId }, order: { id: 'ASC' } });
  }

  /** Call it with the holder and the volume locked, then ask for the holder's work. */
  async begin(volume: Volume, holder: Holder, mountPath: string) {
    const { id, name } = volume;
    const { id: holderId, hostId } = holder;
    if (volume.holderId) {
      throw new ApiError('CONFLICT', `The volume ${quote(name)} ${takenBy(volume, holderId)}`);
    }
    const others = (await this.of(holderId)).filter((it) => it.attachment !== 'detaching');
    const rival = others.find((other) => other.mountPath === mountPath);
    if (rival) {
      const message = `The volume ${quote(rival.name)} is mounted at ${quote(mountPath)} already.`;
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
    if (!holder.awaitsRoom) await this.bringTo(hostId, volume);
    await this.volumes.update(id, { holderId, mountPath, attachment: 'attaching' });
    await this.dependencies.add(holderId, 'volumes', id);
    const details = { name, instance_id: holderId, mount_path: mountPath };
    await this.history.record('volume.attach', volume, details);
  }

  /** For a holder that has waited, and has been given a host. */
  async gather(holderId: string, hostId: string): Promise<void> {
    const where = { holderId, hasBeenUsed: false };
    for (const volume of await this.volumes.find({ where, lock: FOR_NO_KEY_UPDATE })) {
      await this.bringTo(hostId, volume);
    }
  }

  /** Call it with the holder locked, then ask for the holder's work. False if it has let go. */
  async end(volume: Volume, holderId: string): Promise<boolean> {
    const { id, name } = volume;
    const { affected } = await this.volumes.update({ id, holderId }, { attachment: 'detaching' });
    if (affected)
      await this.history.record('volume.detach', volume, { name, instance_id: holderId });
    return Boolean(affected);
  }

  /**
   * For the holder's worker, which has carried out what these rows said when it read them. A request
   * that came since is left for its next run.
   */
  async confirm(changes: Volume[]): Promise<void> {
    for (const { id, attachment, holderId } of changes) {
      if (attachment !== 'detaching') {
        await this.volumes.update({ id, attachment: 'attaching' }, { attachment: 'attached' });
        continue;
      }
      const { affected } = await this.volumes.update({ id, attachment }, FREE);
      if (affected && holderId) await this.dependencies.remove(holderId, 'volumes', id);
    }
  }

  /** For the worker of a holder that is gone. */
  async release(holderId: string): Promise<void> {
    await this.volumes.update({ holderId }, FREE);
  }

  private async bringTo(hostId: string, volume: Volume): Promise<void> {
    await this.moves.remakeOn(hostId, volume);
    await this.volumes.update(volume.id, { hasBeenUsed: true });
  }
}
