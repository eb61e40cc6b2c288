import { Injectable } from '@nestjs/common';
import { DiskFault, DockerError } from '#drivers';
import { quote } from '#platform';
import { withReason } from '#reconcile';
import type { Run } from '#reconcile';
import { mountPathOf, needsRelease, VolumeAttachments, VolumeOpener } from '#resources/volumes';
import type { Volume } from '#resources/volumes';
import { toMount } from './instance-context.js';
import type { InstanceContext } from './instance-context.js';

export function waitingFor(volume: Volume): string {
  const { name, hasFailed, statusReason } = volume;
  if (hasFailed)
    return withReason(`Its volume ${quote(name)} has failed; detach it.`, statusReason);
  return `Waiting for its volume ${quote(name)} to ${needsRelease(volume) ? 'grow' : 'be ready'}.`;
}

const NO_DIRECTORY = /over existing file|not (a )?directory/i;

/** If the engine found a file at a volume's mount path, says so in the tenant's terms. */
export function mountFaultIn(error: unknown, context: InstanceContext): DiskFault | undefined {
  if (!(error instanceof DockerError && NO_DIRECTORY.test(error.message))) return undefined;
  const [blamed] = toMount(context)
    .map((volume) => ({ name: volume.name, path: mountPathOf(volume) }))
    .filter(({ path }) => error.message.includes(path))
    .sort((one, other) => other.path.length - one.path.length);
  if (!blamed) return undefined;
  return new DiskFault(
    `Its volume ${quote(blamed.name)} cannot be mounted at ${quote(blamed.path)}, since a file is in the way. Detach it, and attach it elsewhere.`,
  );
}

/** Opens an instance's volumes, and confirms their attachments once its container has them. */
@Injectable()
export class InstanceVolumes {
  constructor(
    private readonly opener: VolumeOpener,
    private readonly attachments: VolumeAttachments,
  ) {}

  /** Call this before a container is created or started. Rejects with a `DiskFault`. */
  async open(context: InstanceContext): Promise<void> {
    if (context.areVolumesOpen) return;
    for (const volume of toMount(context)) await this.opener.open(volume, context.run);
    context.areVolumesOpen = true;
  }

  /**
   * @param mounted the volumes of `held` that the container has mounted. Empty if there is no
   * container.
   */
  async confirm(run: Run, held: Volume[], mounted: Volume[]): Promise<void> {
    const changes = held.filter(
      (volume) => volume.attachment === (mounted.includes(volume) ? 'attaching' : 'detaching'),
    );
    if (changes.length > 0) await run.write(() => this.attachments.confirm(changes));
  }
}
