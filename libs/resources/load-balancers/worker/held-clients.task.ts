import { Injectable } from '@nestjs/common';
import { Haproxy, nameOf } from '#drivers';
import { Hooks, log, onHost, SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { BALANCER } from '../load-balancer.entity.js';
import { LoadBalancersStore } from '../load-balancers.store.js';
import { CLIENT_HELD } from '../target-registration.js';

/**
 * Follows the log of each balancer that may hold clients. A balancer logs a line each second while
 * it holds one.
 */
@Injectable()
export class HeldClientsTask extends LeaderTask {
  readonly everyMs = SECOND_MS;
  private readonly watchedIds = new Set<string>();

  constructor(
    private readonly store: LoadBalancersStore,
    private readonly haproxy: Haproxy,
    private readonly hooks: Hooks,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    for (const { id, hostId } of await this.store.findHolding()) {
      if (!this.watchedIds.has(id)) void onHost(hostId, () => this.watch(id, term));
    }
  }

  private async watch(id: string, term: Term): Promise<void> {
    this.watchedIds.add(id);
    try {
      const wake = async () => {
        await term.write(() => this.hooks.call(CLIENT_HELD, id));
      };
      await this.haproxy.watchHeldClients(nameOf({ kind: BALANCER.name, id }), term.signal, wake);
    } catch (err) {
      if (!term.signal.aborted)
        log.warn({ err, resource_id: id }, "lost a balancer's log; will follow it again");
    } finally {
      this.watchedIds.delete(id);
    }
  }
}
