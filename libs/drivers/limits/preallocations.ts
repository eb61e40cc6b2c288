import { Injectable } from '@nestjs/common';
import { currentHostId } from '#platform';
import { HelperContainers } from '../docker/helper-containers.js';
import { SYSTEM_IMAGE_PREFIX } from '../docker/images.js';
import { readScript } from '../docker/scripts.js';

const SCRIPT = readScript('limits/scripts/punch-holes.sh');

/** Takes back the space that `fallocate` has given to files. */
@Injectable()
export class Preallocations {
  constructor(private readonly helpers: HelperContainers) {}

  /** @param directories are on the host. Nothing may be writing to them. */
  async release(directories: string[]): Promise<void> {
    const targets = directories.map((_, at) => `/files/${at}`);
    await this.helpers.run({
      helperOwner: { id: currentHostId(), work: 'host-limits' },
      image: `${SYSTEM_IMAGE_PREFIX}disks`,
      cmd: ['bash', '-c', SCRIPT, 'punch-holes.sh', ...targets],
      hostConfig: {
        Binds: directories.map((directory, at) => `${directory}:/files/${at}`),
        CapAdd: ['DAC_OVERRIDE', 'FSETID'],
        SecurityOpt: ['label=disable'],
      },
    });
  }
}
