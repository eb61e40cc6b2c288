import { Injectable } from '@nestjs/common';
import { DiskFault, Disks } from '#drivers';
import { quote } from '#platform';
import type { Run } from '#reconcile';
import { VolumeOpener } from '../volume-opener.js';
import { VolumeState } from '../volume-state.js';
import { isFilled } from '../volume.entity.js';
import type { Volume } from '../volume.entity.js';

@Injectable()
export class DiskOpener extends VolumeOpener {
  constructor(
    private readonly disks: Disks,
    private readonly state: VolumeState,
  ) {
    super();
  }

  async open(volume: Volume, run: Run): Promise<void> {
    const { id, name, hasFailed } = volume;
    if (!isFilled(volume)) throw new Error(`The volume ${quote(name)} is not ready to be opened.`);
    try {
      await this.disks.open(await this.state.diskOf(volume), run);
    } catch (error) {
      if (!(error instanceof DiskFault)) throw error;
      await run.write(() => this.state.requestRecheck(id));
      throw new DiskFault(`Its volume ${quote(name)} cannot be mounted. ${error.message}`);
    }
    // The disk has been repaired, which the volume's own reconciler would notice only later.
    if (hasFailed) await run.write(() => this.state.requestRecheck(id));
  }
}
