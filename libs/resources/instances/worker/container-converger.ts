import { Injectable } from '@nestjs/common';
import { DiskFault } from '#drivers';
import { SECOND_MS } from '#platform';
import { again, blocked, done } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { DiskPressure, NetworkLimits } from '#resources/limits';
import type { Volume } from '#resources/volumes';
import { waitingForVpc } from '#resources/vpcs';
import { Instance } from '../instance.entity.js';
import { InstanceBuilder } from './instance-builder.js';
import { awaitedVolume, desiredStateOf, diskQuotaOf, toMount } from './instance-context.js';
import type { InstanceContext } from './instance-context.js';
import { InstanceContextReader } from './instance-context-reader.js';
import { InstanceObserver } from './instance-observer.js';
import { hasSecretsInImage, InstanceSecrets } from './instance-secrets.js';
import { InstanceSteps } from './instance-steps.js';
import { InstanceVolumes, waitingFor } from './instance-volumes.js';
import { nextFirewallStep, nextStep } from './next-step.js';
import type { ObservedState, Step } from './next-step.js';

const SOON_MS = 200;
const DISK_WAIT_MS = 5 * SECOND_MS;
const DISK_IS_FULL = "Its host's disk is full. It starts once there is room, or you can delete it.";
const LIMIT_RETRY_MS = 2 * SECOND_MS;
const VOLUME_WAIT_MS = SECOND_MS / 2;
/** More than the longest path to any state. A container that keeps changing is left for a later run. */
const MAX_STEPS = 16;
const NEED_NETWORK: Step[] = ['attach', 'loadRules', 'start', 'resume'];

/** Observes an instance's container and takes the next step, until the container is as desired. */
@Injectable()
export class ContainerConverger {
  constructor(
    private readonly reader: InstanceContextReader,
    private readonly builder: InstanceBuilder,
    private readonly steps: InstanceSteps,
    private readonly volumes: InstanceVolumes,
    private readonly secrets: InstanceSecrets,
    private readonly observer: InstanceObserver,
    private readonly networkLimits: NetworkLimits,
    private readonly diskPressure: DiskPressure,
  ) {}

  async converge(instance: Instance, run: Run): Promise<Outcome> {
    const context = await this.reader.read(instance, run);
    const awaited = awaitedVolume(context);
    for (let taken = 0; taken < MAX_STEPS; taken++) {
      const observed = await this.reader.observe(instance);
      const outcome = observed
        ? await this.takeNextStep(context, observed, awaited)
        : await this.createContainer(context, awaited);
      if (outcome) return outcome;
    }
    return again(SOON_MS, 'Its container keeps changing state.');
  }

  /** Updates only the firewall rules. Undefined if the instance needs more than that. */
  async enforceRules(instance: Instance, run: Run): Promise<Outcome | undefined> {
    const context = await this.reader.read(instance, run);
    for (let taken = 0; taken < MAX_STEPS; taken++) {
      const observed = await this.reader.observe(instance);
      if (!observed) return undefined;
      const step = nextFirewallStep(desiredStateOf(context), observed);
      if (!step) {
        const needsContainer = !instance.deletedAt && instance.wanted !== 'abandoned';
        const isSettled = needsContainer && nextStep(desiredStateOf(context), observed) === 'none';
        return isSettled ? this.settle(context, observed, awaitedVolume(context)) : undefined;
      }
      await this.steps[step](context, observed);
    }
    return undefined;
  }

  /** Undefined if the run can go on to the next step. */
  private async createContainer(
    context: InstanceContext,
    awaited?: Volume,
  ): Promise<Outcome | undefined> {
    await this.observer.recordMissing(context);
    await this.volumes.confirm(context.run, context.volumes, []);
    if (awaited) return waitForVolume(awaited);
    const obstacle = await this.builder.create(context);
    if (obstacle) return again(SOON_MS, obstacle);
    // Creating a container can take seconds, and the workload must not start with outdated rules.
    if (await this.reader.isOutdated(context))
      return again(0, 'Its rules or volumes have changed.');
    return undefined;
  }

  /** Undefined if the run can go on to the next step. */
  private async takeNextStep(
    context: InstanceContext,
    observed: ObservedState,
    awaited?: Volume,
  ): Promise<Outcome | undefined> {
    let step = nextStep(desiredStateOf(context), observed);
    if (step === 'start' && wouldRunAgain(context.instance, observed)) step = 'finish';
    if (step === 'start' && (await this.mustBeRecreated(context, observed))) step = 'recreate';
    if (step === 'none') return this.settle(context, observed, awaited);
    if (step === 'wait') return again(SOON_MS, `Its container is ${observed.container.phase}.`);
    if (NEED_NETWORK.includes(step) && context.network.status === 'creating') {
      return again(SOON_MS, waitingForVpc(context.network));
    }
    if (step === 'start') {
      await this.observer.recordDown(context);
      if (awaited) return waitForVolume(awaited);
      const mustWait = context.instance.diskStopReason && (await this.diskPressure.isFull());
      if (mustWait) return blocked(DISK_WAIT_MS, DISK_IS_FULL);
    }
    if (step === 'recreate') await this.builder.commitAndRemove(context, observed);
    else await this.steps[step](context, observed);
    return undefined;
  }

  private async mustBeRecreated(
    { instance }: InstanceContext,
    { container }: ObservedState,
  ): Promise<boolean> {
    const hasRun = container.phase !== 'created';
    // Docker cannot change a quota.
    const { diskQuotaBytes } = container;
    if (diskQuotaBytes && diskQuotaBytes !== diskQuotaOf(instance)) return true;
    return (hasRun && hasSecretsInImage(instance)) || this.secrets.areOutdated(instance);
  }

  private async settle(
    context: InstanceContext,
    { container, sandbox }: ObservedState,
    awaited?: Volume,
  ) {
    await this.volumes.confirm(context.run, context.volumes, toMount(context));
    // A sandbox publishes the ports of the container that shares its network namespace.
    const withPorts = { ...container, ports: (sandbox ?? container).ports };
    const bandwidth = container.pid ? await this.networkLimits.enforce(container) : undefined;
    const outcome = await this.observer.record(context, withPorts, {
      networkMbps: bandwidth?.mbps,
      outstanding: awaited && waitingFor(awaited),
    });
    if (awaited && !awaited.hasFailed) return waitForVolume(awaited);
    if (!bandwidth?.shouldRetry || outcome.is !== 'done') return outcome;
    return done(Math.min(outcome.recheckMs ?? Infinity, LIMIT_RETRY_MS));
  }
}

const wouldRunAgain = ({ runsOnce, hasRun }: Instance, { container }: ObservedState) =>
  runsOnce && (hasRun || container.phase !== 'created');

function waitForVolume(awaited: Volume): Outcome {
  if (awaited.hasFailed) throw new DiskFault(waitingFor(awaited));
  return blocked(VOLUME_WAIT_MS, waitingFor(awaited));
}
