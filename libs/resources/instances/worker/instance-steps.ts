import { Injectable } from '@nestjs/common';
import { busyPortOf, Containers, NetworkSandboxes, Networks, DockerError } from '#drivers';
import type { ContainerState } from '#drivers';
import { Database } from '#platform';
import { HostPorts } from '#resources/hosts';
import { OPEN_RULESET } from '#resources/security-groups';
import { Instance } from '../instance.entity.js';
import { blamingTenant } from './instance-builder.js';
import { InstanceVolumes, mountFaultIn } from './instance-volumes.js';
import { filterOf, isUp } from './next-step.js';
import type { Seen } from './next-step.js';
import { attachmentOf, CannotLaunch } from './plan.js';
import type { Plan } from './plan.js';
import { StartLine } from './start-line.js';

/** Matches no rules, so that after a crash they are loaded again, whatever is wanted by then. */
const UNKNOWN_FILTER = 'unknown';

/** Carries out what `nextStep` decides. Each step is safe to repeat. */
@Injectable()
export class InstanceSteps {
  constructor(
    private readonly db: Database,
    private readonly containers: Containers,
    private readonly networks: Networks,
    private readonly namespaces: NetworkSandboxes,
    private readonly volumes: InstanceVolumes,
    private readonly hostPorts: HostPorts,
    private readonly line: StartLine,
  ) {}

  replace(_plan: Plan, { container }: Seen): Promise<void> {
    return this.containers.remove(container.id);
  }

  attach(plan: Plan, { container, holder }: Seen): Promise<void> {
    return this.networks.attach((holder ?? container).id, attachmentOf(plan));
  }

  async filter(plan: Plan, { container, holder }: Seen): Promise<void> {
    const { ruleset = OPEN_RULESET } = plan;
    await this.mark(plan, { filter: UNKNOWN_FILTER });
    if (!holder) await this.namespaces.injectRules(container.id, ruleset, plan.run);
    else if (!(await this.starting(plan, holder, this.keep(plan, holder, ruleset)))) return;

    // Only a holder that has just been started has a namespace that was not seen before.
    const owner = holder ? await this.containers.inspect(holder.id) : container;
    if (owner) await this.mark(plan, { filter: filterOf(plan.ruleset, owner) });
  }

  tether({ instance, ruleset }: Plan, { container }: Seen): Promise<void> {
    return this.containers.setRestart(container.id, ruleset ? 'never' : instance.restartPolicy);
  }

  async start(plan: Plan, { container }: Seen): Promise<void> {
    await this.volumes.open(plan);
    const start = this.line.pass(plan.instance, () => this.containers.start(container.id));
    await this.starting(plan, container, start);
  }

  /** The mark comes first, so that after a crash this stop is not taken for the command's own end. */
  async stop(plan: Plan, { container }: Seen): Promise<void> {
    await this.mark(plan, { endedRun: container.startedAt, hasRun: true });
    await this.containers.stop(container.id);
  }

  async stopHolder(_plan: Plan, { holder }: Seen): Promise<void> {
    if (holder) await this.containers.stop(holder.id);
  }

  /** If a user has asked for something meanwhile, this is left to the run that their request gets. */
  async finish({ instance, run }: Plan): Promise<void> {
    const { id, generation } = instance;
    const { affected } = await run.write(() =>
      this.db.unscoped(Instance).update({ id, generation }, { wanted: 'stopped' }),
    );
    if (affected) instance.wanted = 'stopped';
  }

  pause(_plan: Plan, { container }: Seen): Promise<void> {
    return this.containers.pause(container.id);
  }

  resume(_plan: Plan, { container }: Seen): Promise<void> {
    return this.containers.resume(container.id);
  }

  async resize(plan: Plan, seen: Seen): Promise<void> {
    const { container } = seen;
    try {
      await this.containers.setLimits(container.id, plan.limits);
    } catch (error) {
      // The kernel refuses a limit below present use. Later steps set it and start again.
      const shrinks = plan.limits.memoryBytes < container.limits.memoryBytes;
      if (!(error instanceof DockerError && shrinks && isUp(container))) throw error;
      await this.stop(plan, seen);
    }
  }

  /** New rules for a holder that is up wait for nothing. */
  private keep({ instance }: Plan, holder: ContainerState, ruleset: string): Promise<void> {
    const keep = () => this.namespaces.loadRules(holder, ruleset);
    return isUp(holder) ? keep() : this.line.pass(instance, keep);
  }

  /** False if the start met a busy port, and another has been picked for a new container. */
  private async starting(plan: Plan, container: ContainerState, start: Promise<void>) {
    try {
      await start;
      return true;
    } catch (error) {
      if (!(error instanceof DockerError)) throw error;
      // One that has never run holds no files, and a new one cures what a start leaves behind
      // when the engine is stopped in the middle of it.
      const isReplaceable = container.phase === 'created';
      if (isReplaceable) await this.containers.remove(container.id);

      const port = busyPortOf(error) ?? blamingTenant(mountFaultIn(error, plan) ?? error);
      const { id } = plan.instance;
      if (isReplaceable && (await plan.run.write(() => this.hostPorts.pickAgain(id, port)))) {
        return false;
      }
      throw new CannotLaunch(`Another program on the host uses port ${port}.`);
    }
  }

  private async mark({ instance, run }: Plan, fields: Partial<Instance>): Promise<void> {
    await run.write(() => this.db.unscoped(Instance).update(instance.id, fields));
    Object.assign(instance, fields);
  }
}
