import { Injectable } from '@nestjs/common';
import { busyPortOf, Containers, DockerError, Networks, NetworkSandboxes } from '#drivers';
import type { ContainerState } from '#drivers';
import { Database } from '#platform';
import { HostPorts } from '#resources/hosts';
import { OPEN_RULESET } from '#resources/security-groups';
import { CannotLaunch } from '../cannot-launch.js';
import { Instance } from '../instance.entity.js';
import { attachmentOf } from './instance-context.js';
import type { InstanceContext } from './instance-context.js';
import { InstanceObserver } from './instance-observer.js';
import { exitReasonOf } from './instance-status.js';
import { InstanceVolumes, mountFaultIn } from './instance-volumes.js';
import { throwAsLaunchError } from './launch-errors.js';
import { isUp, rulesDigestOf } from './next-step.js';
import type { ObservedState } from './next-step.js';
import { StartLimiter } from './start-limiter.js';
import { InstanceSecrets } from './instance-secrets.js';

/** Matches no digest, so that after a crash the rules are loaded again, whatever is desired by then. */
const UNKNOWN_RULES = 'unknown';

/** Carries out what `nextStep` decides. Each step is safe to repeat. */
@Injectable()
export class InstanceSteps {
  constructor(
    private readonly db: Database,
    private readonly containers: Containers,
    private readonly networks: Networks,
    private readonly sandboxes: NetworkSandboxes,
    private readonly volumes: InstanceVolumes,
    private readonly secrets: InstanceSecrets,
    private readonly hostPorts: HostPorts,
    private readonly startLimiter: StartLimiter,
    private readonly observer: InstanceObserver,
  ) {}

  removeDead(_context: InstanceContext, { container }: ObservedState): Promise<void> {
    return this.containers.remove(container.id);
  }

  attach(context: InstanceContext, { container, sandbox }: ObservedState): Promise<void> {
    return this.networks.attach((sandbox ?? container).id, attachmentOf(context));
  }

  async loadRules(context: InstanceContext, { container, sandbox }: ObservedState): Promise<void> {
    const { ruleset = OPEN_RULESET } = context;
    await this.updateRow(context, { rulesDigest: UNKNOWN_RULES });
    if (!sandbox) await this.sandboxes.injectRules(container.id, ruleset, context.run);
    else if (
      !(await this.awaitStart(context, sandbox, this.loadSandboxRules(context, sandbox, ruleset)))
    )
      return;

    // The sandbox is inspected again, since a start just now has given it a new namespace.
    const owner = sandbox ? await this.containers.inspect(sandbox.id) : container;
    if (owner)
      await this.updateRow(context, { rulesDigest: rulesDigestOf(context.ruleset, owner) });
  }

  setRestartPolicy(
    { instance, ruleset }: InstanceContext,
    { container }: ObservedState,
  ): Promise<void> {
    return this.containers.setRestart(container.id, ruleset ? 'never' : instance.restartPolicy);
  }

  async start(context: InstanceContext, { container }: ObservedState): Promise<void> {
    await this.volumes.open(context);
    if (context.instance.diskStopReason) await this.updateRow(context, { diskStopReason: null });
    if (context.instance.files.length > 0 && container.phase === 'created') {
      const files = await this.secrets.filesOf(context.instance);
      await this.containers.write(container.id, files).catch(throwAsLaunchError);
    }
    const start = this.startLimiter.run(context.instance, () =>
      this.containers.start(container.id),
    );
    await this.awaitStart(context, container, start);
  }

  /**
   * The row is updated first, so that after a crash this stop is not taken for the command's own
   * exit.
   */
  async stop(context: InstanceContext, { container }: ObservedState): Promise<void> {
    const isRestart = context.instance.wanted !== 'stopped';
    if (isRestart) await this.observer.recordDown(context);
    await this.updateRow(context, { endedRun: container.startedAt, hasRun: true });
    await this.containers.stop(container.id);
  }

  async stopSandbox(_context: InstanceContext, { sandbox }: ObservedState): Promise<void> {
    if (sandbox) await this.containers.stop(sandbox.id);
  }

  /**
   * The reason is written in the same statement, since a scaling group gives it as the reason for
   * replacing the instance. If a user has asked for something meanwhile, all this is left to the run
   * that their request gets.
   */
  async finish({ instance, run }: InstanceContext, { container }: ObservedState): Promise<void> {
    const { id, generation } = instance;
    const statusReason = exitReasonOf(container.exit, container);
    const finished = { wanted: 'stopped', isReady: false, statusReason } as const;
    const { affected } = await run.write(() =>
      this.db.unscoped(Instance).update({ id, generation }, finished),
    );
    if (affected) Object.assign(instance, finished);
  }

  pause(_context: InstanceContext, { container }: ObservedState): Promise<void> {
    return this.containers.pause(container.id);
  }

  resume(_context: InstanceContext, { container }: ObservedState): Promise<void> {
    return this.containers.resume(container.id);
  }

  async resize(context: InstanceContext, observed: ObservedState): Promise<void> {
    const { container } = observed;
    try {
      await this.containers.setLimits(container.id, context.limits);
    } catch (error) {
      // The kernel refuses a limit below present use. Later steps set it and start again.
      const shrinks = context.limits.memoryBytes < container.limits.memoryBytes;
      if (!(error instanceof DockerError && shrinks && isUp(container))) throw error;
      await this.stop(context, observed);
    }
  }

  /**
   * Loading rules starts a sandbox that is down. A sandbox that is up gets its rules without
   * waiting for a start slot.
   */
  private loadSandboxRules(
    { instance }: InstanceContext,
    sandbox: ContainerState,
    ruleset: string,
  ): Promise<void> {
    const load = () => this.sandboxes.loadRules(sandbox, ruleset);
    return isUp(sandbox) ? load() : this.startLimiter.run(instance, load);
  }

  /** False if the start met a busy port, and another has been picked for a new container. */
  private async awaitStart(
    context: InstanceContext,
    container: ContainerState,
    start: Promise<void>,
  ) {
    try {
      await start;
      return true;
    } catch (error) {
      if (!(error instanceof DockerError)) throw error;
      // A container that has never run holds no files. Replacing it also clears what is left behind
      // when the engine stops in the middle of a start.
      const isReplaceable = container.phase === 'created';
      if (isReplaceable) await this.containers.remove(container.id);

      const port = busyPortOf(error) ?? throwAsLaunchError(mountFaultIn(error, context) ?? error);
      const { id } = context.instance;
      if (isReplaceable && (await context.run.write(() => this.hostPorts.pickAgain(id, port)))) {
        return false;
      }
      throw new CannotLaunch(`Another program on the host uses port ${port}.`);
    }
  }

  private async updateRow(
    { instance, run }: InstanceContext,
    fields: Partial<Instance>,
  ): Promise<void> {
    await run.write(() => this.db.unscoped(Instance).update(instance.id, fields));
    Object.assign(instance, fields);
  }
}
