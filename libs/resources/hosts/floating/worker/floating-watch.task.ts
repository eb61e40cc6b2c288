import { Injectable } from '@nestjs/common';
import { FloatingDaemons } from '#drivers';
import { onHost, SECOND_MS } from '#platform';
import { LeaderTask, Ledger, Polls } from '#reconcile';
import type { Term } from '#reconcile';
import { FLOATING, floatingOwnerOf, Host, isAnswering } from '../../fleet/host.entity.js';
import { KnownHosts } from '../../fleet/known-hosts.js';
import { Placements } from '../../scheduler/placements.js';
import { FloatingPlans } from './floating-plans.js';
import type { FloatingPlan } from './floating-plans.js';

/**
 * Marks a host's floating addresses as due when one has moved, or when the published ports have
 * changed. A cascading foreign key releases ports without notifying anyone, so they are polled.
 */
@Injectable()
export class FloatingWatchTask extends LeaderTask {
  /** No shorter than the age of a worker's cache of the hosts, which `renameEndpoints` relies on. */
  readonly everyMs = 1.5 * SECOND_MS;
  private readonly polls = new Polls('a floating address');
  private readonly publishedOn = new Map<string, string | null>();
  private renamed: string[] = [];

  constructor(
    private readonly ledger: Ledger,
    private readonly hosts: KnownHosts,
    private readonly plans: FloatingPlans,
    private readonly daemons: FloatingDaemons,
    private readonly placements: Placements,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    await this.renameEndpoints();
    const { all } = this.hosts;
    const watched = all.filter(
      (host) => host.floating?.digest && isAnswering(host) && !this.polls.isUnderWay(host.id),
    );
    if (watched.length === 0) return;
    const plan = await this.plans.read(all);
    for (const host of watched) {
      this.polls.start([host.id], term, async () => {
        const isCurrent = await onHost(host.id, () => this.isCurrent(host, plan));
        if (!isCurrent) await this.ledger.nudge(FLOATING.name, [host.id]);
      });
    }
  }

  private async isCurrent(host: Host, plan: FloatingPlan): Promise<boolean> {
    const { address, floating } = host;
    if (!address || !floating || host.scheduling === 'removing') return true;
    if (floating.digest !== this.plans.digestFor(host, address, plan)) return false;
    const held = await this.daemons.held(floatingOwnerOf(host), floating.addresses);
    return held !== undefined && String(held) === String(floating.held);
  }

  /** Wakes a host's resources one round after its address has changed, when every worker knows of that. */
  private async renameEndpoints(): Promise<void> {
    for (const id of this.renamed) await this.placements.wakePlacedOn(id);
    this.renamed = [];
    for (const { id, floating } of this.hosts.all) {
      const address = floating?.publishedOn ?? null;
      if (this.publishedOn.has(id) && this.publishedOn.get(id) !== address) this.renamed.push(id);
      this.publishedOn.set(id, address);
    }
  }
}
