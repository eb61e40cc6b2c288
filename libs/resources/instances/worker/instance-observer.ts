import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { DockerError, Events, Gateway } from '#drivers';
import type { CommittedImage, ContainerState, Exit } from '#drivers';
import { Database, SECOND_MS } from '#platform';
import { again, blocked, done, sanitizeReason } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { History } from '#resources/history';
import { KnownHosts } from '#resources/hosts';
import { InstanceDependents } from '../instance-dependents.js';
import { Instance } from '../instance.entity.js';
import type { Endpoint } from '../instance.entity.js';
import type { InstanceContext } from './instance-context.js';
import { RECENT_RESTART_MS, statusOf } from './instance-status.js';
import { probeTargetOf } from './probe-target.js';
import { CommandChecks } from './command-checks.js';

/** For this long after a start, an unready instance is checked often, and a launch waits for it. */
const WARM_UP_MS = 60 * SECOND_MS;
const WARM_UP_CHECK_MS = 0.5 * SECOND_MS;

const SECOND_CHECK_MS = SECOND_MS;
const RESTARTING_RECHECK_MS = 10 * SECOND_MS;

const HOST_LOST_RECHECK_MS = 30 * SECOND_MS;
const HOST_LOST = 'Its host is lost. It runs again if that returns.';

const NO_CONTAINER: Partial<Instance> = {
  containerId: null,
  endpoints: [],
  limits: null,
  isReady: false,
};

const betweenContainers = ({ instance }: InstanceContext): Partial<Instance> => ({
  ...NO_CONTAINER,
  status: instance.wanted === 'stopped' ? 'STOPPED' : 'STARTING',
});

/** Writes what is observed of an instance to its row. No other code sets RUNNING. */
@Injectable()
export class InstanceObserver {
  constructor(
    private readonly db: Database,
    private readonly hosts: KnownHosts,
    private readonly events: Events,
    private readonly gateway: Gateway,
    private readonly commands: CommandChecks,
    private readonly dependents: InstanceDependents,
    private readonly history: History,
  ) {}

  private get instances() {
    return this.db.unscoped(Instance);
  }

  /**
   * Records a container that needs no further step.
   * `outstanding` is what the instance still waits for, if anything.
   */
  async record(
    context: InstanceContext,
    container: ContainerState,
    { networkMbps, outstanding }: { networkMbps?: number; outstanding?: string },
  ): Promise<Outcome> {
    const { instance } = context;
    const { phase, startedAt, restarts, diskQuotaBytes } = container;
    const check = phase === 'running' ? instance.readinessCheck : null;
    const unready = check ? await this.probe(context, container.id) : undefined;
    const lastExit = await this.lastExitOf(instance, container);
    const upMs = Date.now() - Date.parse(startedAt);
    const hasLostFiles = instance.hasLostFiles && phase === 'created';
    const { diskStopReason } = instance;
    const status = statusOf({ container, lastExit, unready, upMs, hasLostFiles, diskStopReason });

    const wasReady = instance.status === 'RUNNING' && !instance.isWarmingUp;
    const hasChanged = await this.write(context, {
      ...status,
      ...(outstanding && { statusReason: outstanding }),
      readinessFailure: unready ?? null,
      isWarmingUp: Boolean(unready) && upMs < WARM_UP_MS && !wasReady,
      hasLostFiles,
      containerId: container.id,
      endpoints: phase === 'running' || phase === 'paused' ? this.endpointsOf(container) : [],
      limits: {
        ...container.limits,
        ...(networkMbps && { networkMbps }),
        ...(diskQuotaBytes && { diskQuotaBytes }),
      },
      restarts,
      lastExit,
      hasRun: instance.hasRun || phase !== 'created',
      endedRun: phase === 'exited' ? startedAt : instance.endedRun,
    });

    if (unready && upMs < WARM_UP_MS) {
      const isLaunch = instance.generation === 1;
      const reason = status.statusReason ?? 'It is not ready yet.';
      return isLaunch ? again(WARM_UP_CHECK_MS, reason) : done(WARM_UP_CHECK_MS);
    }
    // From here on `ReadinessWatchTask` makes the checks, and asks for a run when the result changes.
    if (phase === 'running') {
      const isRecentRestart = restarts > 0 && upMs < RECENT_RESTART_MS;
      return done(isRecentRestart ? Math.ceil(RECENT_RESTART_MS - upMs) : undefined);
    }
    // A start event during this run would be taken for the run's own, and would cause no nudge.
    if (hasChanged) return done(SECOND_CHECK_MS);
    return done(phase === 'restarting' ? RESTARTING_RECHECK_MS : undefined);
  }

  /** Recreating the container may take a pull, and the row must not say RUNNING meanwhile. */
  async recordMissing(context: InstanceContext): Promise<void> {
    if (!context.instance.containerId) return;
    const statusReason = 'Its container was removed, and is being made anew without its files.';
    await this.write(context, {
      ...betweenContainers(context),
      statusReason,
      hasLostFiles: context.instance.hasRun,
    });
  }

  /** Once this is written, the container can be removed without losing a file. */
  async recordCommittedImage(
    context: InstanceContext,
    committedImage: CommittedImage | null,
  ): Promise<void> {
    const hasRun = context.instance.hasRun || committedImage !== null;
    await this.write(context, {
      ...betweenContainers(context),
      statusReason: null,
      committedImage,
      hasRun,
    });
  }

  /** Someone has removed the committed image, so the instance starts again from its original image. */
  async recordCommittedImageLost(context: InstanceContext): Promise<void> {
    await this.write(context, { committedImage: null, hasLostFiles: true });
  }

  /** For a container that is down, or is about to be restarted. Its next start may fail, or come late. */
  async recordDown(context: InstanceContext): Promise<void> {
    if (context.instance.status !== 'RUNNING' && context.instance.status !== 'PAUSED') return;
    await this.write(context, { status: 'STARTING', endpoints: [], isReady: false });
  }

  /**
   * The instance's files are on the lost host, so it stays there, and runs again if the host
   * returns.
   */
  async recordHostLost(instance: Instance, run: Run): Promise<Outcome> {
    const observed = { status: 'ERROR', statusReason: HOST_LOST, isReady: false } as const;
    await this.write({ instance, run }, { ...observed, endpoints: [] });
    return blocked(HOST_LOST_RECHECK_MS, HOST_LOST);
  }

  /** For a change that the instance's row does not show, such as a drain of its host. */
  notifyDependents({ id }: Instance): void {
    this.dependents.notifyChanged([id]);
  }

  /** False if a user has asked for something else meanwhile. Call this in a fenced transaction. */
  async recordAbandoned(instance: Instance, reason: string): Promise<boolean> {
    const { id, generation } = instance;
    const observed = {
      ...NO_CONTAINER,
      status: 'ERROR',
      statusReason: sanitizeReason(reason),
    } as const;
    const { affected } = await this.instances.update(
      { id, generation },
      { ...observed, wanted: 'abandoned', holdsQuota: false, settledGeneration: generation },
    );
    if (affected) await this.recordStatusEvent(instance, observed);
    this.dependents.notifyChanged([id]);
    return Boolean(affected);
  }

  async recordSetback(instance: Instance, setback: Setback): Promise<void> {
    const { id, wanted, deletedAt, statusReason } = instance;
    const { reason, isFailure, isNewFailure } = setback;
    // An abandoned instance keeps the reason for which it was abandoned.
    if ((wanted === 'abandoned' && !deletedAt) || (!isFailure && statusReason === reason)) return;
    // `status` is the last one observed, but `ready` must be true only of the present.
    const observed = {
      statusReason: reason,
      isReady: false,
      ...(isFailure && { status: 'ERROR' as const }),
    };
    await this.instances.update(id, observed);
    if (isNewFailure) await this.recordStatusEvent(instance, observed);
    this.dependents.notifyChanged([id]);
  }

  /** False if the row said all this already. */
  private async write(
    { instance, run }: Pick<InstanceContext, 'instance' | 'run'>,
    observed: Partial<Instance>,
  ): Promise<boolean> {
    const after = Object.assign(new Instance(), instance, observed);
    if (isDeepStrictEqual(after, instance)) return false;
    await run.write(async () => {
      await this.instances.update(instance.id, observed);
      if (after.status !== instance.status) await this.recordStatusEvent(instance, observed);
    });
    Object.assign(instance, observed);
    this.dependents.notifyChanged([instance.id]);
    return true;
  }

  private recordStatusEvent(instance: Instance, observed: Partial<Instance>): Promise<void> {
    const { name, status, statusReason } = { ...instance, ...observed };
    const metadata = { name, previous_status: instance.status, reason: statusReason ?? undefined };
    return this.history.event(`instance.${status.toLowerCase()}`, instance, metadata);
  }

  /** Null if the container has not exited by itself since it was last started on request. */
  private async lastExitOf(instance: Instance, container: ContainerState): Promise<Exit | null> {
    const { id, phase, exit, restarts, startedAt } = container;
    if (phase === 'restarting') return exit;
    if (phase === 'created') return instance.lastExit;
    if (phase === 'exited') {
      if (startedAt !== instance.endedRun) return exit;
      return instance.status === 'STOPPED' ? instance.lastExit : null;
    }
    if (restarts === 0) return null;
    if (restarts === instance.restarts) return instance.lastExit;
    return (await this.events.lastExit(id, startedAt)) ?? null;
  }

  private async probe(
    { instance, network }: InstanceContext,
    containerId: string,
  ): Promise<string | undefined> {
    const { readinessCheck: check, privateIp: address } = instance;
    if (!check) return undefined;
    if (check.cmd) return this.commands.run(containerId, check.cmd);
    try {
      return await this.gateway.probe(network.gateway, probeTargetOf(check, address));
    } catch (error) {
      if (error instanceof DockerError)
        return `the check could not run: ${sanitizeReason(error.message)}`;
      throw error;
    }
  }

  private endpointsOf({ ports }: ContainerState): Endpoint[] {
    const publishing = this.hosts.publishing();
    return ports.map(({ address, hostPort, containerPort }) => ({
      container_port: containerPort,
      host: publishing.hostOf(address),
      port: hostPort,
    }));
  }
}
