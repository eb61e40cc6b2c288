import { Injectable } from '@nestjs/common';
import { Containers } from '#drivers';
import { MINUTE_MS, onHost, SECOND_MS } from '#platform';
import { LeaderTask, Ledger, Polls } from '#reconcile';
import type { Term } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { isShapedByLeader } from './container-kinds.js';
import { ContainerShaper } from './container-shaper.js';

const SWEEP_EVERY_MS = 5 * MINUTE_MS;

/** Limits the bandwidth of containers whose start no leader saw, or could not act on. */
@Injectable()
export class NetworkSweepTask extends LeaderTask {
  readonly everyMs = 5 * SECOND_MS;
  private readonly polls = new Polls("a host's network limits");
  private lastRound?: { term: Term; atMs: number };

  constructor(
    private readonly ledger: Ledger,
    private readonly hosts: KnownHosts,
    private readonly containers: Containers,
    private readonly shaper: ContainerShaper,
  ) {
    super();
  }

  perform(term: Term): Promise<void> {
    const { hostsToSweep } = this.shaper;
    const atMs = performance.now();
    if (this.lastRound?.term !== term || atMs - this.lastRound.atMs > SWEEP_EVERY_MS) {
      this.lastRound = { term, atMs };
      for (const { id } of this.hosts.all) hostsToSweep.add(id);
    }
    for (const { id } of this.hosts.available) {
      if (this.polls.isUnderWay(id) || !hostsToSweep.delete(id)) continue;
      this.polls.start([id], term, () =>
        onHost(id, () => this.sweep()).catch((error: unknown) => {
          hostsToSweep.add(id);
          throw error;
        }),
      );
    }
    return Promise.resolve();
  }

  private async sweep(): Promise<void> {
    const owners = (await this.containers.list())
      .filter(({ owner, phase }) => phase === 'running' && isShapedByLeader(owner))
      .map(({ owner }) => owner);
    const states = await this.ledger.statesOf(owners.map(({ id }) => id));
    for (const owner of owners) if (states.has(owner.id)) await this.shaper.shape(owner);
  }
}
