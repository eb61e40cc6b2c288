import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Haproxy } from '#drivers';
import type { ContainerState } from '#drivers';
import { Database } from '#platform';
import { again, done } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { LoadBalancer } from '../load-balancer.entity.js';
import { Target } from '../target.entity.js';
import { ReadingRecorder } from './reading-recorder.js';
import {
  awaitingHealthCheck,
  commandsFor,
  drained,
  toJoin,
  withOnlyUpgraded,
} from './target-rules.js';
import { BalancerStatusRecorder } from './balancer-status-recorder.js';

const SOON_MS = 200;

/** Switches the servers of a running HAProxy on and off, until they match its balancer's targets. */
@Injectable()
export class TargetSync {
  constructor(
    private readonly db: Database,
    private readonly hosts: KnownHosts,
    private readonly haproxy: Haproxy,
    private readonly status: BalancerStatusRecorder,
    private readonly readings: ReadingRecorder,
  ) {}

  private get targets() {
    return this.db.unscoped(Target);
  }

  async sync(
    lb: LoadBalancer,
    targets: Target[],
    container: ContainerState,
    run: Run,
  ): Promise<Outcome> {
    const read = async (commands?: string[]) => {
      const nowMs = Date.now();
      const state = await this.haproxy.runCommands(container.id, commands);
      return state && { lb, targets, state, nowMs };
    };
    const before = await read();
    const commands = before ? commandsFor(before) : [];
    const after = commands.length > 0 ? await read(commands) : before;
    if (!before || !after) return again(SOON_MS, 'HAProxy is not answering yet.');

    const joined = [...toJoin(before), ...targets.filter(({ joinedAt }) => !joinedAt)];
    const joinedAt = new Date(after.nowMs);
    for (const target of joined) target.joinedAt = joinedAt;
    const finished = drained(after);
    const answered = withOnlyUpgraded(after).filter(({ hasOnlyUpgraded }) => !hasOnlyUpgraded);
    const [port] = container.ports;
    const publishing = this.hosts.publishing();
    const endpoint = port && `${publishing.hostOf(port.address)}:${port.hostPort}`;
    await run.write(async () => {
      await this.status.record(lb, { status: 'ACTIVE', statusReason: null, endpoint });
      await this.targets.update({ id: In(joined.map(({ id }) => id)) }, { joinedAt });
      for (const { id } of answered) await this.targets.update(id, { hasOnlyUpgraded: true });
      await this.targets.delete({ id: In(finished.map(({ id }) => id)) });
      await this.readings.record(after);
    });

    if (targets.some((target) => target.removedAt && !finished.includes(target))) {
      return again(SOON_MS, 'A target is being drained.');
    }
    if (awaitingHealthCheck(after).length > 0) return again(SOON_MS, 'A target is being checked.');
    return done();
  }
}
