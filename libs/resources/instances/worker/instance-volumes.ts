import { Injectable } from '@nestjs/common';
import { DiskFault, DockerError } from '#drivers';
import { quote } from '#platform';
import type { Run } from '#reconcile';
import { Attachments, needsRelease, VolumeOpener } from '#resources/volumes';
import type { Volume } from '#resources/volumes';
import { toMount } from './plan.js';
import type { Plan } from './plan.js';

export function waitingFor(volume: Volume): string {
  const { name, hasFailed, statusReason } = volume;
  if (hasFailed) return `Its volume ${quote(name)} has failed; detach it. ${statusReason ?? ''}`;
  return `Waiting for its volume ${quote(name)} to ${needsRelease(volume) ? 'grow' : 'be ready'}.`;
}

const NO_DIRECTORY = /over existing file|not (a )?directory/i;

/** Says in the tenant's terms that the engine found a file in the way of a mount, if it did. */
export function mountFaultIn(error: unknown, plan: Plan): DiskFault | undefined {
  if (!(error instanceof DockerError && NO_DIRECTORY.test(error.message))) return undefined;
  const [blamed] = toMount(plan)
    .map(({ name, mountPath }) => ({ name, path: mountPath ?? '' }))
    .filter(({ path }) => error.message.includes(path))
    .sort((one, other) => other.path.length - one.path.length);
  if (!blamed) return undefined;
  return new DiskFault(
    `Its volume ${quote(blamed.name)} cannot be mounted at ${quote(blamed.path)}, since a file is in the way. Detach it, and attach it elsewhere.`,
  );
}

@Injectable()
export class InstanceVolumes {
  constructor(
    private readonly opener: VolumeOpener,
    private readonly attachments: Attachments,
  ) {}

  /** No container is made or started before this. Rejects with a `DiskFault`. */
  async open(plan: Plan): Promise<void> {
    if (plan.areVolumesOpen) return;
    for (const volume of toMount(plan)) await this.opener.open(volume, plan.run);
    plan.areVolumesOpen = true;
  }

  /** @param mounted those of `held` that its container has. None, if it has no container. */
  async confirm(run: Run, held: Volume[], mounted: Volume[]): Promise<void> {
    const changes = held.filter(
      (volume) => volume.attachment === (mounted.includes(volume) ? 'attaching' : 'detaching'),
    );
    if (changes.length > 0) await run.write(() => this.attachments.confirm(changes));
  }
}
