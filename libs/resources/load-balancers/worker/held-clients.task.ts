import { Injectable } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import { Haproxy, nameOf } from '#drivers';
import { Database, Hooks, log, onHost, SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { BALANCER, LoadBalancer } from '../load-balancer.entity.js';
import { CLIENT_HELD } from '../target-registration.js';

/** Listens to each balancer that may hold clients. One that does says so again each second. */
@Injectable()
export class HeldClientsTask extends LeaderTask {
  readonly everyMs = SECOND_MS;
  private readonly heard = new Set<string>();

  constructor(
    private readonly db: Database,
    private readonly haproxy: Haproxy,
    private readonly hooks: Hooks,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    const where = { status: 'ACTIVE' as const, holdSeconds: MoreThan(0) };
    const select = { id: true, hostId: true };
    for (const { id, hostId } of await this.db.unscoped(LoadBalancer).find({ where, select })) {
      if (!this.heard.has(id)) void onHost(hostId, () => this.listen(id, term));
    }
  }

  private async listen(id: string, term: Term): Promise<void> {
    this.heard.add(id);
    try {
      const wake = () => term.write(async () => void (await this.hooks.call(CLIENT_HELD, id)));
      await this.haproxy.watchHeldClients(nameOf({ kind: BALANCER.name, id }), term.signal, wake);
    } catch (err) {
      if (!term.signal.aborted)
        log.warn({ err, resource_id: id }, 'lost a balancer; will listen again');
    } finally {
      this.heard.delete(id);
    }
  }
}
