import { Injectable } from '@nestjs/common';
import { DiskFault } from '#drivers';
import { onHost } from '#platform';
import { failing, requeued } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { ResourceReconciler } from '#resources/model';
import { CannotLaunch } from '../cannot-launch.js';
import { INSTANCE, Instance } from '../instance.entity.js';
import { AbandonedLaunches } from './abandoned-launches.js';
import { ContainerConverger } from './container-converger.js';
import { InstanceObserver } from './instance-observer.js';
import { InstanceScheduler } from './instance-scheduler.js';
import { InstanceTeardown } from './instance-teardown.js';

@Injectable()
export class InstanceReconciler extends ResourceReconciler<Instance> {
  readonly kind = INSTANCE;
  protected readonly entity = Instance;

  constructor(
    private readonly hosts: KnownHosts,
    private readonly scheduler: InstanceScheduler,
    private readonly converger: ContainerConverger,
    private readonly observer: InstanceObserver,
    private readonly abandoned: AbandonedLaunches,
    private readonly teardown: InstanceTeardown,
  ) {
    super();
  }

  protected converge(instance: Instance, run: Run): Promise<Outcome> {
    return onHost(instance.hostId, () =>
      run.isUrgent ? this.enforceRules(instance, run) : this.provision(instance, run),
    );
  }

  protected tearDown(instance: Instance, run: Run): Promise<Outcome> {
    return onHost(instance.hostId, () =>
      run.isUrgent ? this.enforceRules(instance, run) : this.teardown.tearDown(instance, run),
    );
  }

  protected override showSetback(instance: Instance, setback: Setback): Promise<void> {
    return this.observer.recordSetback(instance, setback);
  }

  /** A change of rules moves the instance's work to an urgent queue, where a run may only load rules. */
  private async enforceRules(instance: Instance, run: Run): Promise<Outcome> {
    // Rules that fail to load must not keep the instance from being stopped or deleted.
    if (run.failures > 0) run.moveTo(INSTANCE.queue);
    const { isAway } = await this.hosts.availabilityOf(instance.hostId);
    const outcome = isAway ? undefined : await this.converger.enforceRules(instance, run);
    run.moveTo(INSTANCE.queue);
    return outcome ?? requeued();
  }

  private async provision(instance: Instance, run: Run): Promise<Outcome> {
    if (instance.wanted === 'abandoned') return this.abandoned.reconcile(instance, run);
    if (instance.awaitsCapacity) return this.scheduler.placeWaiting(instance, run);
    const { isLost, isLeaving } = await this.hosts.availabilityOf(instance.hostId);
    if (isLost) return this.observer.recordHostLost(instance, run);
    if (isLeaving) this.observer.notifyDependents(instance);
    try {
      return await this.converger.converge(instance, run);
    } catch (error) {
      if (!(error instanceof CannotLaunch || error instanceof DiskFault)) throw error;
      if (!instance.hasRun) return this.abandoned.abandon(instance, run, error.message);
      if (error instanceof DiskFault) return failing(error.message);
      throw error;
    }
  }
}
