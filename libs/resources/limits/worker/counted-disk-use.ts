import { Injectable } from '@nestjs/common';
import { DiskUse } from '../limits.js';
import { DiskWatchTask } from './disk-watch.task.js';

@Injectable()
export class CountedDiskUse extends DiskUse {
  constructor(private readonly watch: DiskWatchTask) {
    super();
  }

  ownBytesById(): Map<string, number> {
    const counted = this.watch.writers.filter(({ isCounted }) => isCounted);
    return new Map(counted.map(({ owner, history }) => [owner.id, history.usage.ownBytes]));
  }
}
