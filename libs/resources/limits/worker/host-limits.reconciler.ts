import { isDeepStrictEqual } from 'node:util';
import { Inject, Injectable } from '@nestjs/common';
import { AGENT_KIND, DockerError, HostAgent, HostDisk, TrafficShaper } from '#drivers';
import { MINUTE_MS, onHost, SECOND_MS, SETTINGS, WORKER_SETTINGS } from '#platform';
import type { Settings, WorkerSettings } from '#platform';
import { again, done, failing, gone, Ledger, Reconciler, workKind } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { HostsService } from '#resources/hosts';
import type { HostWarning } from '#resources/hosts';
import { formatSize, reserveOf } from './disk-rules.js';
import { canLimitNetwork, diskNearlyFull, noHostAgent, noNetworkLimits } from './limit-warnings.js';

export const HOST_LIMITS = workKind(AGENT_KIND, 'maintenance', {
  mayGiveUp: false,
  isOnEveryHost: true,
});
const RECHECK_MS = 5 * MINUTE_MS;
/** For the instances that have run without a limit while the host could set none. */
const RECHECK_PACE = { atOnce: 20, thenEveryMs: 50 };

/** Keeps a host's agent running, and records what keeps limits from being enforced there. */
@Injectable()
export class HostLimitsReconciler extends Reconciler {
  readonly kind = HOST_LIMITS;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(WORKER_SETTINGS) private readonly workerSettings: WorkerSettings,
    private readonly ledger: Ledger,
    private readonly hosts: HostsService,
    private readonly agent: HostAgent,
    private readonly shaper: TrafficShaper,
    private readonly disk: HostDisk,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const host = (await this.hosts.all()).find(({ id }) => id === run.id);
    if (!host) return gone();
    if (host.scheduling === 'removing') return done();
    const { outcome, warnings } = await onHost(host.id, () => this.converge());
    if (warnings && !isDeepStrictEqual(warnings, host.limitWarnings)) {
      const isMended = canLimitNetwork(warnings) && !canLimitNetwork(host.limitWarnings);
      await run.write(async () => {
        await this.hosts.recordLimitWarnings(host.id, warnings);
        if (isMended) await this.ledger.nudgeStalest(['provision'], host.id, RECHECK_PACE);
      });
    }
    return outcome;
  }

  private async converge(): Promise<{ outcome: Outcome; warnings?: HostWarning[] }> {
    const { CLOUDYARD_NETWORK_MBPS: mbps } = this.settings;
    const { CLOUDYARD_DISK_RESERVE_MB: reserveMb } = this.workerSettings;
    if (mbps === 0 && reserveMb === 0) {
      await this.agent.remove();
      return { outcome: done(), warnings: [] };
    }

    let agent;
    try {
      agent = await this.agent.ensure();
    } catch (error) {
      if (!(error instanceof DockerError)) throw error;
      await this.agent.remove();
      const warning = noHostAgent(error.message);
      // A failure backs off. Otherwise the event of this removal would bring the next try at once.
      return { outcome: failing(warning.problem), warnings: [warning] };
    }
    if (agent?.phase !== 'running') return { outcome: again(SECOND_MS, 'Its agent is starting.') };

    const warnings: HostWarning[] = [];
    const cause = mbps > 0 && (await this.shaper.test(agent, mbps));
    if (cause) warnings.push(noNetworkLimits(cause));
    const space = await this.disk.space();
    const reserveBytes = reserveOf(space, reserveMb);
    if (space.freeBytes < reserveBytes) warnings.push(diskNearlyFull(formatSize(reserveBytes)));
    if (reserveMb === 0) await this.disk.resizeReserveFile(0);
    return { outcome: done(RECHECK_MS), warnings };
  }
}
