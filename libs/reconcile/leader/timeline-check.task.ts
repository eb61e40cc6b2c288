import { Injectable } from '@nestjs/common';
import { TimelineCheck, MINUTE_MS } from '#platform';
import { LeaderTask } from './leader-task.js';

/** A failover ends the leader's session, so it is the next term's first look that notices one. */
@Injectable()
export class TimelineCheckTask extends LeaderTask {
  readonly everyMs = MINUTE_MS;

  constructor(private readonly timeline: TimelineCheck) {
    super();
  }

  perform(): Promise<void> {
    return this.timeline.check();
  }
}
