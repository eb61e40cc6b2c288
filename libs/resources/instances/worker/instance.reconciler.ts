import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Containers, DiskFault, Engine, nameOf } from '#drivers';
import { onHost, SECOND_MS } from '#platform';
import { again, blocked, failing, requeued } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { ResourceReconciler } from '#resources/model';
import { Policies } from '#resources/security-groups';
import { Attachments } from '#resources/volumes';
import type { Volume } from '#resources/volumes';
import { Addresses, waitingForVpc } from '#resources/vpcs';
import { INSTANCE, Instance } from '../instance.entity.js';
import { InstanceBuilder } from './instance-builder.js';
import { InstanceEnding } from './instance-ending.js';
import { InstanceObserver } from './instance-observer.js';
import { InstanceRoom } from './instance-room.js';
import { hasSecretsInImage, InstanceSecrets } from './instance-secrets.js';
import { InstanceSteps } from './instance-steps.js';
import { InstanceVolumes, waitingFor } from './instance-volumes.js';
import { nextFirewallStep, nextStep } from './next-step.js';
import type { Seen, Step } from './next-step.js';
import { awaitedVolume, CannotLaunch, holderOf, ownerOf, toMount, wishOf } from './plan.js';
import type { Plan } from './plan.js';

const SOON_MS = 200;
const VOLUME_WAIT_MS = SECOND_MS / 2;
/** More than the longest way to any state. A container that keeps changing is left for later. */
const MAX_STEPS = 16;
const NEED_NETWORK: Step[] = ['attach', 'filter', 'start', 'resume'];

@Injectable()
export class InstanceReconciler extends ResourceReconciler<Instance> {
  readonly kind = INSTANCE;
  protected readonly entity = Instance;

  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly addresses: Addresses,
    private readonly attachments: Attachments,
    private readonly policies: Policies,
    private readonly builder: InstanceBuilder,
    private readonly steps: InstanceSteps,
    private readonly volumes: InstanceVolumes,
    private readonly secrets: InstanceSecrets,
    private readonly observer: InstanceObserver,
    private readonly ending: InstanceEnding,
    private readonly room: InstanceRoom,
    private readonly hosts: KnownHosts,
  ) {
    super();
  }

  protected converge(instance: Instance, run: Run): Promise<Outcome> {
    return onHost(instance.hostId, () =>
      run.isUrgent ? this.loadRules(instance, run) : this.provision(instance, run),
    );
  }

  protected tearDown(instance: Instance, run: Run): Promise<Outcome> {
    return onHost(instance.hostId, () =>
      run.isUrgent ? this.loadRules(instance, run) : this.ending.tearDown(instance, run),
    );
  }

  /** A change of rules brings its work to an urgent slot, where nothing else may be done to it. */
  private async loadRules(instance: Instance, run: Run): Promise<Outcome> {
    // Rules that will not load must not keep it from being stopped or deleted.
    if (run.failures > 0) run.moveTo(INSTANCE.queue);
    const { isAway } = await this.hosts.availabilityOf(instance.hostId);
    const outcome = isAway ? undefined : await this.enforce(await this.plan(instance, run));
    run.moveTo(INSTANCE.queue);
    return outcome ?? requeued();
  }

  /** Undefined if it needs more than its rules. */
  private async enforce(plan: Plan): Promise<Outcome | undefined> {
    for (let taken = 0; taken < MAX_STEPS; taken++) {
      const seen = await this.find(plan.instance);
      if (!seen) return undefined;
      const step = nextFirewallStep(wishOf(plan), seen);
      if (!step) {
        const { wanted, deletedAt } = plan.instance;
        const isKept = !deletedAt && wanted !== 'abandoned';
        const isSettled = isKept && nextStep(wishOf(plan), seen) === 'none';
        return isSettled ? this.settle(plan, seen, awaitedVolume(plan)) : undefined;
      }
      await this.steps[step](plan, seen);
    }
    return undefined;
  }

  private async provision(instance: Instance, run: Run): Promise<Outcome> {
    if (instance.wanted === 'abandoned') return this.ending.keepAbandoned(instance, run);
    if (instance.awaitsRoom) return this.room.seek(instance, run);
    const { isLost, isLeaving } = await this.hosts.availabilityOf(instance.hostId);
    if (isLost) return this.observer.recordHostLost(instance, run);
    if (isLeaving) this.observer.tellDependents(instance);
    try {
      return await this.takeSteps(await this.plan(instance, run));
    } catch (error) {
      if (!(error instanceof CannotLaunch || error instanceof DiskFault)) throw error;
      if (!instance.hasRun) return this.ending.abandon(instance, run, error.message);
      if (error instanceof DiskFault) return failing(error.message);
      throw error;
    }
  }

  protected override showSetback(instance: Instance, setback: Setback): Promise<void> {
    return this.observer.recordSetback(instance, setback);
  }

  private async plan(instance: Instance, run: Run): Promise<Plan> {
    const cpus = Math.min(instance.cpus, await this.engine.cpus());
    const network = await this.addresses.networkOf(instance.vpcId);
    return {
      run,
      instance,
      limits: { cpus, memoryBytes: instance.memoryBytes },
      network,
      volumes: await this.attachments.of(instance.id),
      ruleset: await this.policies.rulesetOfMember(instance.id, network),
    };
  }

  /** Making it can take seconds, and the workload must not start as it was wanted before that. */
  private async isOutdated(plan: Plan): Promise<boolean> {
    const fresh = await this.plan(plan.instance, plan.run);
    return !isDeepStrictEqual(wishOf(fresh), wishOf(plan));
  }

  private async takeSteps(plan: Plan): Promise<Outcome> {
    const awaited = awaitedVolume(plan);
    for (let taken = 0; taken < MAX_STEPS; taken++) {
      const seen = await this.find(plan.instance);
      if (!seen) {
        await this.observer.recordMissing(plan);
        await this.volumes.confirm(plan.run, plan.volumes, []);
        if (awaited) return holdBack(awaited);
        const obstacle = await this.builder.create(plan);
        if (obstacle) return again(SOON_MS, obstacle);
        if (await this.isOutdated(plan)) return again(0, 'Its rules or volumes have changed.');
        continue;
      }
      let step = nextStep(wishOf(plan), seen);
      if (step === 'start' && (await this.mustBeRemade(plan, seen))) step = 'remake';
      if (step === 'none') return this.settle(plan, seen, awaited);
      if (step === 'wait') return again(SOON_MS, `Its container is ${seen.container.phase}.`);
      if (NEED_NETWORK.includes(step) && plan.network.status === 'creating') {
        return again(SOON_MS, waitingForVpc(plan.network));
      }
      if (step === 'start') await this.observer.recordDown(plan);
      if (step === 'start' && awaited) return holdBack(awaited);
      await (step === 'remake' ? this.builder.remake(plan, seen) : this.steps[step](plan, seen));
    }
    return again(SOON_MS, 'Its container keeps changing state.');
  }

  private async mustBeRemade({ instance }: Plan, { container }: Seen): Promise<boolean> {
    const hasRun = container.phase !== 'created';
    return (hasRun && hasSecretsInImage(instance)) || this.secrets.areOutdated(instance);
  }

  private async settle(plan: Plan, { container, holder }: Seen, awaited?: Volume) {
    await this.volumes.confirm(plan.run, plan.volumes, toMount(plan));
    const whole = { ...container, ports: (holder ?? container).ports };
    const outcome = await this.observer.record(plan, whole, awaited && waitingFor(awaited));
    return awaited && !awaited.hasFailed ? holdBack(awaited) : outcome;
  }

  /** By id too, in case someone has renamed it. */
  private async find(instance: Instance): Promise<Seen | undefined> {
    const { containerId } = instance;
    const container =
      (await this.containers.inspect(nameOf(ownerOf(instance)))) ??
      (containerId ? await this.containers.inspect(containerId) : undefined);
    if (!container?.sandboxId) return container && { container };
    return { container, holder: await this.containers.inspect(nameOf(holderOf(instance))) };
  }
}

function holdBack(awaited: Volume): Outcome {
  if (awaited.hasFailed) throw new DiskFault(waitingFor(awaited));
  return blocked(VOLUME_WAIT_MS, waitingFor(awaited));
}
