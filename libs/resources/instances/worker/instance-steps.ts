import { Inject, Injectable } from '@nestjs/common';
import { Containers, Networks, Refusal } from '#drivers';
import type { ContainerState } from '#drivers';
import { Database, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { HostPorts } from '#resources/hosts';
import { Instance } from '../instance.entity.js';
import { isUp } from './next-step.js';
import { attachmentOf, CannotLaunch, ownerOf } from './plan.js';
import type { Plan } from './plan.js';
import { TenantImages } from './tenant-images.js';

const BUSY_PORT = /\d:(\d+)\b.*(?:address already in use|port is already allocated)/;
/** Older engines report these mistakes in a request as a 500, newer ones as a 400. */
const OWN_MISTAKE = /no command specified|unable to find (user|group)/i;

function blamingTenant(error: unknown): never {
  const isTheirs =
    error instanceof Refusal && (error.status === 400 || OWN_MISTAKE.test(error.message));
  throw isTheirs ? new CannotLaunch(`The engine refused it: ${error.message}`) : error;
}

/** Carries out what `nextStep` decides. Each step is safe to repeat. */
@Injectable()
export class InstanceSteps {
  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly containers: Containers,
    private readonly networks: Networks,
    private readonly images: TenantImages,
    private readonly hostPorts: HostPorts,
  ) {}

  /** Resolves to what it must wait for, if anything. */
  async create(plan: Plan): Promise<string | undefined> {
    const { instance, network, limits, run } = plan;
    if (network.status === 'failed') {
      throw new CannotLaunch(`Its VPC has failed. ${network.statusReason ?? ''}`);
    }
    if (network.status !== 'active') return `Waiting for its VPC. ${network.statusReason ?? ''}`;
    if (!(await this.images.provide(instance, run))) return 'It is being deleted.';

    const address = this.settings.CLOUDYARD_PUBLISH_ADDRESS;
    const ports = instance.ports ? await this.hostPorts.heldBy(instance.id) : [];
    const creating = this.containers.create({
      owner: ownerOf(instance),
      image: instance.image,
      cmd: instance.cmd ?? undefined,
      env: instance.env ?? undefined,
      init: instance.init,
      restart: instance.restartPolicy,
      limits,
      attachment: attachmentOf(plan),
      ports: ports.map(({ hostPort, containerPort }) => ({
        address,
        hostPort,
        containerPort,
      })),
    });
    return (await creating.catch(blamingTenant)) ? undefined : 'Its container is being made.';
  }

  replace(_plan: Plan, container: ContainerState): Promise<void> {
    return this.containers.remove(container.id);
  }

  attach(plan: Plan, container: ContainerState): Promise<void> {
    return this.networks.attach(container.id, attachmentOf(plan));
  }

  async start(plan: Plan, container: ContainerState): Promise<void> {
    try {
      await this.containers.start(container.id);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // One that has never run holds no files, and a new one cures what a start leaves behind
      // when the engine is stopped in the middle of it.
      const isReplaceable = container.phase === 'created';
      if (isReplaceable) await this.containers.remove(container.id);

      const port = Number(BUSY_PORT.exec(error.message)?.[1]);
      if (!port) blamingTenant(error);
      const { id } = plan.instance;
      if (!isReplaceable || !(await plan.run.write(() => this.hostPorts.pickAgain(id, port)))) {
        throw new CannotLaunch(`Another program on the host uses port ${port}.`);
      }
    }
  }

  /** The mark comes first, so that after a crash this stop is not taken for the command's own end. */
  async stop({ instance, run }: Plan, container: ContainerState): Promise<void> {
    const mark = { endedRun: container.startedAt, hasRun: true };
    await run.write(() => this.db.unscoped(Instance).update(instance.id, mark));
    Object.assign(instance, mark);
    await this.containers.stop(container.id);
  }

  /** If a user has asked for something meanwhile, this is left to the run that their request gets. */
  async finish({ instance, run }: Plan): Promise<void> {
    const { id, revision } = instance;
    const { affected } = await run.write(() =>
      this.db.unscoped(Instance).update({ id, revision }, { wanted: 'stopped' }),
    );
    if (affected) instance.wanted = 'stopped';
  }

  pause(_plan: Plan, container: ContainerState): Promise<void> {
    return this.containers.pause(container.id);
  }

  resume(_plan: Plan, container: ContainerState): Promise<void> {
    return this.containers.resume(container.id);
  }

  async resize(plan: Plan, container: ContainerState): Promise<void> {
    try {
      await this.containers.setLimits(container.id, plan.limits);
    } catch (error) {
      // The kernel refuses a limit below present use. Later steps set it and start again.
      const shrinks = plan.limits.memoryBytes < container.limits.memoryBytes;
      if (!(error instanceof Refusal && shrinks && isUp(container))) throw error;
      await this.stop(plan, container);
    }
  }
}
