import { Injectable } from '@nestjs/common';
import { Containers, Engine, nameOf } from '#drivers';
import type { ContainerState } from '#drivers';
import { Database } from '#platform';
import { again, done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { History } from '#resources/history';
import { HostPorts } from '#resources/hosts';
import { Addresses } from '#resources/vpcs';
import { INSTANCE, Instance } from '../instance.entity.js';
import { InstanceObserver } from './instance-observer.js';
import { InstanceSteps } from './instance-steps.js';
import { nextStep } from './next-step.js';
import { CannotLaunch, ownerOf, wishOf } from './plan.js';
import type { Plan } from './plan.js';

const SOON_MS = 200;
/** More than the longest way to any state. A container that keeps changing is left for later. */
const MAX_STEPS = 8;

@Injectable()
export class InstanceReconciler extends Reconciler {
  readonly kind = INSTANCE;

  constructor(
    private readonly db: Database,
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly addresses: Addresses,
    private readonly hostPorts: HostPorts,
    private readonly steps: InstanceSteps,
    private readonly observer: InstanceObserver,
    private readonly history: History,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const instance = await this.db.unscoped(Instance).findOneByOrFail({ id: run.id });
    if (instance.wanted === 'deleted') return this.tearDown(instance);
    if (instance.wanted === 'abandoned') {
      return (await this.containers.removeAllOf(instance.id)) ? done() : done(SOON_MS);
    }
    try {
      return await this.converge(await this.plan(instance, run));
    } catch (error) {
      if (!(error instanceof CannotLaunch) || instance.hasRun) throw error;
      return this.abandon(instance, run, error.message);
    }
  }

  override explain(id: string, setback: Setback): Promise<void> {
    return this.observer.explain(id, setback);
  }

  private async plan(instance: Instance, run: Run): Promise<Plan> {
    const cpus = Math.min(instance.cpus, await this.engine.cpus());
    return {
      run,
      instance,
      limits: { cpus, memoryBytes: instance.memoryBytes },
      network: await this.addresses.networkOf(instance.vpcId),
    };
  }

  private async converge(plan: Plan): Promise<Outcome> {
    for (let taken = 0; taken < MAX_STEPS; taken++) {
      const container = await this.find(plan.instance);
      if (!container) {
        await this.observer.recordMissing(plan);
        const obstacle = await this.steps.create(plan);
        if (obstacle) return again(SOON_MS, obstacle);
        continue;
      }
      const step = nextStep(wishOf(plan), container);
      if (step === 'none') return this.observer.record(plan, container);
      if (step === 'wait') return again(SOON_MS, `Its container is ${container.phase}.`);
      if (step === 'start') await this.observer.recordDown(plan);
      await this.steps[step](plan, container);
    }
    return again(SOON_MS, 'Its container keeps changing state.');
  }

  /** By id too, in case someone has renamed it. */
  private async find({ id, containerId }: Instance): Promise<ContainerState | undefined> {
    const named = await this.containers.inspect(nameOf(ownerOf({ id })));
    return named ?? (containerId ? this.containers.inspect(containerId) : undefined);
  }

  /** The tenant's mistake is no dead letter. It ends as ERROR, and gives back what it held. */
  private async abandon(instance: Instance, run: Run, reason: string): Promise<Outcome> {
    if (!(await this.containers.removeAllOf(instance.id))) return again(SOON_MS, reason);
    await run.write(async () => {
      if (await this.observer.recordAbandoned(instance, reason)) {
        await this.hostPorts.release(instance.id);
      }
    });
    return done();
  }

  private async tearDown(instance: Instance): Promise<Outcome> {
    const { id, name } = instance;
    if (!(await this.containers.removeAllOf(id))) return again(SOON_MS, 'It is being deleted.');
    return gone(async () => {
      await this.db.unscoped(Instance).delete(id);
      await this.addresses.release(id);
      await this.hostPorts.release(id);
      await this.history.event('instance.deleted', instance, { name });
    });
  }
}
