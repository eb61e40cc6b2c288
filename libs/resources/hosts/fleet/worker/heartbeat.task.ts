import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import { HeartbeatsStore } from '#resources/model';
import { KnownHosts } from '../known-hosts.js';
import { EngineLinks } from './engine-links.js';

const PING_TIMEOUT_MS = 3 * SECOND_MS;

/** Records that a worker runs, and which engines answer. Without that, every health is `unknown`. */
@Injectable()
export class HeartbeatTask extends LeaderTask {
  readonly everyMs = 2 * SECOND_MS;

  constructor(
    private readonly hosts: KnownHosts,
    private readonly links: EngineLinks,
    private readonly heartbeats: HeartbeatsStore,
  ) {
    super();
  }

  /** This needs no fence: what a deposed leader has just observed is true all the same. */
  async perform(): Promise<void> {
    const checks = this.hosts.all.map(async (host) => ({
      hostId: host.id,
      hasAnswered: await this.links.answersWithin(host, PING_TIMEOUT_MS),
    }));
    await this.heartbeats.record(await Promise.all(checks));
  }
}
