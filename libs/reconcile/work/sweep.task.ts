import { Injectable } from '@nestjs/common';
import { LeaderTask } from '../leader/leader-task.js';
import { WorkQueues } from '../ledger/work-queues.js';

/** Finds work that no job announces: delayed, orphaned by a crash, or forgotten by Redis. */
@Injectable()
export class SweepTask extends LeaderTask {
  readonly everyMs = 250;

  constructor(private readonly queues: WorkQueues) {
    super();
  }

  perform(): Promise<void> {
    return this.queues.sweep();
  }
}
