import { Injectable } from '@nestjs/common';
import { TimelineCheck, MINUTE_MS } from '#platform';
import { LeaderTask } from './leader-task.js';

/** A failover of Postgres ends the leader's session, so the first check of the next term notices it. */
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
