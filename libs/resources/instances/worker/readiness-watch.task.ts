import { Injectable } from '@nestjs/common';
import { Gateway, MAX_PROBES } from '#drivers';
import { onHost, SECOND_MS } from '#platform';
import { LeaderTask, Ledger, Polls } from '#reconcile';
import type { Term } from '#reconcile';
import { INSTANCE } from '../instance.entity.js';
import { InstancesStore } from '../instances.store.js';
import type { DueChecks } from '../instances.store.js';
import { probeTargetOf } from './probe-target.js';

/**
 * Makes the readiness checks of running instances. An instance whose result differs from its row is
 * made due, and its reconciler then checks it again and records the change.
 */
@Injectable()
export class ReadinessWatchTask extends LeaderTask {
  readonly everyMs = SECOND_MS;
  private readonly polls = new Polls('a readiness check');
  private checkedUntilSeconds = 0;

  constructor(
    private readonly store: InstancesStore,
    private readonly ledger: Ledger,
    private readonly gateway: Gateway,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    const nowSeconds = Math.floor(Date.now() / SECOND_MS);
    const due = await this.store.checksDueBetween(this.checkedUntilSeconds, nowSeconds);
    this.checkedUntilSeconds = nowSeconds;
    for (const { hostId, vpcId, instances } of due) {
      const waiting = instances.filter(({ id }) => !this.polls.isUnderWay(id));
      while (waiting.length > 0) {
        const batch = waiting.splice(0, MAX_PROBES);
        const ids = batch.map(({ id }) => id);
        this.polls.start(ids, term, () => onHost(hostId, () => this.check(vpcId, batch)));
      }
    }
  }

  private async check(vpcId: string, instances: DueChecks['instances']): Promise<void> {
    const targets = instances.map(({ check, address }) => probeTargetOf(check, address));
    let changed = instances;
    try {
      const failures = await this.gateway.probeAll(vpcId, targets);
      if (failures)
        changed = instances.filter(({ failure }, at) => (failures[at] ?? null) !== failure);
    } finally {
      // Without an answer all are made due. Their reconcilers mend the gateway, or report the outage.
      const ids = changed.map(({ id }) => id);
      if (ids.length > 0) await this.ledger.nudge(INSTANCE.name, ids, true);
    }
  }
}
