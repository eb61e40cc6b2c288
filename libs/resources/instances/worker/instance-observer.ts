import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Events, Gateway, DockerError } from '#drivers';
import type { CommittedImage, ContainerState, Exit } from '#drivers';
import { Database, SECOND_MS } from '#platform';
import { again, blocked, done, storable } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { History } from '#resources/history';
import { KnownHosts } from '#resources/hosts';
import { InstanceDependents } from '../instance-dependents.js';
import { Instance } from '../instance.entity.js';
import type { Endpoint } from '../instance.entity.js';
import type { Plan } from './plan.js';
import { RECENT_RESTART_MS, statusOf } from './status.js';

/** For this long after a start, an unready instance is checked often, and its launch is waited for. */
const WARM_UP_MS = 60 * SECOND_MS;
const WARM_UP_CHECK_MS = 0.5 * SECOND_MS;

const SECOND_LOOK_MS = SECOND_MS;
const RESTARTING_LOOK_MS = 10 * SECOND_MS;

const HOST_LOST_LOOK_MS = 30 * SECOND_MS;
const HOST_LOST = 'Its host is lost. It runs again if that returns.';

const NO_CONTAINER: Partial<Instance> = {
  containerId: null,
  endpoints: [],
  limits: null,
  isReady: false,
};

const between = ({ instance }: Plan): Partial<Instance> => ({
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
    private readonly dependents: InstanceDependents,
    private readonly history: History,
  ) {}

  private get instances() {
    return this.db.unscoped(Instance);
  }

  /** For a container that is as it should be. @param outstanding what it still lacks, if anything. */
  async record(plan: Plan, container: ContainerState, outstanding?: string): Promise<Outcome> {
    const { instance } = plan;
    const { phase, startedAt, restarts } = container;
    const check = phase === 'running' ? instance.readinessCheck : null;
    const unready = check ? await this.probe(plan) : undefined;
    const lastExit = await this.lastExitOf(instance, container);
    const upMs = Date.now() - Date.parse(startedAt);
    const hasLostFiles = instance.hasLostFiles && phase === 'created';
    const status = statusOf({ container, lastExit, unready, upMs, hasLostFiles });

    const wasReady = instance.status === 'RUNNING' && !instance.isWarmingUp;
    const isNews = await this.write(plan, {
      ...status,
      ...(outstanding && { statusReason: outstanding }),
      isWarmingUp: Boolean(unready) && upMs < WARM_UP_MS && !wasReady,
      hasLostFiles,
      containerId: container.id,
      endpoints: phase === 'running' || phase === 'paused' ? this.endpointsOf(container) : [],
      limits: container.limits,
      restarts,
      lastExit,
      hasRun: instance.hasRun || phase !== 'created',
      endedRun: phase === 'exited' ? startedAt : instance.endedRun,
    });

    if (unready && upMs < WARM_UP_MS) {
      const isLaunch = instance.generation === 1;
      return isLaunch ? again(WARM_UP_CHECK_MS, status.statusReason ?? '') : done(WARM_UP_CHECK_MS);
    }
    if (check) return done(check.interval_seconds * SECOND_MS);
    if (phase === 'running') return done(status.statusReason ? RECENT_RESTART_MS : undefined);
    // A start during this run would have been taken for the run's own, and brings no nudge.
    if (isNews) return done(SECOND_LOOK_MS);
    return done(phase === 'restarting' ? RESTARTING_LOOK_MS : undefined);
  }

  /** Making it anew may take a pull, and the row must not say RUNNING meanwhile. */
  async recordMissing(plan: Plan): Promise<void> {
    if (!plan.instance.containerId) return;
    const statusReason = 'Its container was removed, and is being made anew without its files.';
    await this.write(plan, { ...between(plan), statusReason, hasLostFiles: plan.instance.hasRun });
  }

  /** Once this is written, its container can be removed without losing anything. */
  async recordRemaking(plan: Plan, committedImage: CommittedImage | null): Promise<void> {
    const hasRun = plan.instance.hasRun || committedImage !== null;
    await this.write(plan, { ...between(plan), statusReason: null, committedImage, hasRun });
  }

  /** Someone has removed the image that held its files, so it begins again from its own. */
  async recordCommittedImageLost(plan: Plan): Promise<void> {
    await this.write(plan, { committedImage: null, hasLostFiles: true });
  }

  /** Starting it again may fail, and the row must not say RUNNING meanwhile. */
  async recordDown(plan: Plan): Promise<void> {
    if (plan.instance.status !== 'RUNNING' && plan.instance.status !== 'PAUSED') return;
    await this.write(plan, { status: 'STARTING', endpoints: [], isReady: false });
  }

  /** Its files are there, so it stays, and runs again if the host returns. */
  async recordHostLost(instance: Instance, run: Run): Promise<Outcome> {
    const seen = { status: 'ERROR', statusReason: HOST_LOST, isReady: false } as const;
    await this.write({ instance, run }, { ...seen, endpoints: [] });
    return blocked(HOST_LOST_LOOK_MS, HOST_LOST);
  }

  /** For a change that is not in its row. */
  tellDependents({ id }: Instance): void {
    this.dependents.notifyChanged([id]);
  }

  /** False if a user has asked for something else meanwhile. Call it in a fenced transaction. */
  async recordAbandoned(instance: Instance, reason: string): Promise<boolean> {
    const { id, generation } = instance;
    const seen = { ...NO_CONTAINER, status: 'ERROR', statusReason: storable(reason) } as const;
    const { affected } = await this.instances.update(
      { id, generation },
      { ...seen, wanted: 'abandoned', holdsQuota: false, settledGeneration: generation },
    );
    if (affected) await this.announce(instance, seen);
    this.dependents.notifyChanged([id]);
    return Boolean(affected);
  }

  async recordSetback(instance: Instance, setback: Setback): Promise<void> {
    const { id, wanted, deletedAt, statusReason } = instance;
    const { reason, isFailure, isNewFailure } = setback;
    // An abandoned instance keeps the reason why.
    if ((wanted === 'abandoned' && !deletedAt) || (!isFailure && statusReason === reason)) return;
    // The status is the last one observed, but `ready` vouches for the present.
    const seen = {
      statusReason: reason,
      isReady: false,
      ...(isFailure && { status: 'ERROR' as const }),
    };
    await this.instances.update(id, seen);
    if (isNewFailure) await this.announce(instance, seen);
    this.dependents.notifyChanged([id]);
  }

  /** False if the row said all this already. */
  private async write(
    { instance, run }: Pick<Plan, 'instance' | 'run'>,
    seen: Partial<Instance>,
  ): Promise<boolean> {
    const after = Object.assign(new Instance(), instance, seen);
    if (isDeepStrictEqual(after, instance)) return false;
    await run.write(async () => {
      await this.instances.update(instance.id, seen);
      if (after.status !== instance.status) await this.announce(instance, seen);
    });
    Object.assign(instance, seen);
    this.dependents.notifyChanged([instance.id]);
    return true;
  }

  private announce(instance: Instance, seen: Partial<Instance>): Promise<void> {
    const { name, status, statusReason } = { ...instance, ...seen };
    const metadata = { name, previous_status: instance.status, reason: statusReason ?? undefined };
    return this.history.event(`instance.${status.toLowerCase()}`, instance, metadata);
  }

  /** Null if it has not exited by itself since it was last started on request. */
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

  private async probe({ instance, network }: Plan): Promise<string | undefined> {
    const { readinessCheck: check, privateIp: address } = instance;
    if (!check) return undefined;
    const target = {
      address,
      port: check.port,
      path: check.type === 'http' ? check.path : undefined,
    };
    try {
      return await this.gateway.probe(network.gateway, target);
    } catch (error) {
      if (error instanceof DockerError)
        return `the check could not run: ${storable(error.message)}`;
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
