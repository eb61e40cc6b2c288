import { Injectable } from '@nestjs/common';
import { Gateway, MAX_PROBES } from '#drivers';
import { onHost, SECOND_MS } from '#platform';
import { LeaderTask, Ledger, Polls } from '#reconcile';
import type { Term } from '#reconcile';
import { INSTANCE } from '../instance.entity.js';
import { InstancesStore } from '../instances.store.js';
import type { DueChecks } from '../instances.store.js';
import { probeTargetOf } from './probe-target.js';
import { CommandChecks } from './command-checks.js';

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
    private readonly commands: CommandChecks,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    const nowSeconds = Math.floor(Date.now() / SECOND_MS);
    const due = await this.store.checksDueBetween(this.checkedUntilSeconds, nowSeconds);
    this.checkedUntilSeconds = nowSeconds;
    for (const { hostId, vpcId, instances } of due) {
      const free = instances.filter(({ id }) => !this.polls.isUnderWay(id));
      for (const instance of free.filter(({ check }) => check.cmd)) {
        this.polls.start([instance.id], term, () =>
          onHost(hostId, () => this.runCommand(instance)),
        );
      }
      const waiting = free.filter(({ check }) => !check.cmd);
      while (waiting.length > 0) {
        const batch = waiting.splice(0, MAX_PROBES);
        const ids = batch.map(({ id }) => id);
        this.polls.start(ids, term, () => onHost(hostId, () => this.check(vpcId, batch)));
      }
    }
  }

  private async runCommand({ id, containerId, check, failure }: DueChecks['instances'][number]) {
    const now = await this.commands.run(containerId, check.cmd ?? []);
    if ((now ?? null) !== failure) await this.ledger.nudge(INSTANCE.name, [id], true);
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
