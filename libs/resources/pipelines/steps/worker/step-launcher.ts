import { Injectable } from '@nestjs/common';
import {
  confinedContainer,
  Containers,
  DockerError,
  DockerVolumes,
  Engine,
  Images,
  nameOf,
} from '#drivers';
import { ApiError, BYTES_PER_MB, Pending } from '#platform';
import { Quotas } from '#resources/identity';
import { ImageSupply } from '#resources/images';
import { CannotLaunch } from '#resources/instances';
import { Addresses, VpcsService, waitingForVpc } from '#resources/vpcs';
import type { VpcNetwork } from '#resources/vpcs';
import { ownerOf, variablesOf, workspaceOf } from '../../runs/worker/run-context.js';
import type { RunContext } from '../../runs/worker/run-context.js';
import { isCheckout } from '../step.entity.js';
import type { ContainerStep } from '../step.entity.js';
import { commandOf, secretValueOf, WORKSPACE } from './step-command.js';
import { StepRecorder } from './step-recorder.js';
import { expandVariables } from '../../config/config-rules.js';

/**
 * One log file holds more than a step may print, so Docker drops nothing of a step within its
 * limit.
 */
const LOG_CONFIG = { Type: 'json-file', Config: { 'max-size': '40m', 'max-file': '2' } };

/**
 * Gets a step its image, quota, address and container. A method rejects with `CannotLaunch` if the
 * step can never run.
 */
@Injectable()
export class StepLauncher {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly volumes: DockerVolumes,
    private readonly images: Images,
    private readonly supply: ImageSupply,
    private readonly quotas: Quotas,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
    private readonly recorder: StepRecorder,
  ) {}

  /** While the image is being pulled, the step's reason says so, and `hasImage` stays false. */
  async pullImage(context: RunContext, step: ContainerStep): Promise<void> {
    const { registry_auth: auth } = step.spec;
    const image = expandVariables(step.spec.image, variablesOf(context, step));
    const login = async () =>
      auth && {
        username: auth.username,
        password: secretValueOf(await context.secrets(), auth).trim(),
      };
    try {
      const failure = await this.supply.ensure({ tenantId: step.tenantId, image, login });
      if (failure) throw new CannotLaunch(failure);
    } catch (error) {
      if (!(error instanceof Pending)) throw error;
      return this.recorder.setReason(context, step, error.message);
    }
    const spec = { ...step.spec, image };
    await this.recorder.update(context, step, { spec, hasImage: true, statusReason: null });
  }

  /**
   * Creates and records the step's container, or else shows what the step waits for. Starts
   * nothing.
   */
  async create(context: RunContext, step: ContainerStep): Promise<void> {
    // A host that is short of space may have removed the image while the step waited.
    if (!(await this.images.has(step.spec.image))) {
      return this.recorder.update(context, step, { hasImage: false });
    }
    const obstacle = step.address ? undefined : await this.reserve(context, step);
    const waitingFor = obstacle ?? (await this.ensureContainer(context, step));
    if (waitingFor) await this.recorder.setReason(context, step, waitingFor);
  }

  /** Takes the step's quota and address, or resolves to what the step waits for. */
  private async reserve(context: RunContext, step: ContainerStep): Promise<string | undefined> {
    const { cpus: vcpus, memoryMb } = step;
    try {
      await this.recorder.updateWith(context, step, async () => {
        const { maxVcpus, maxMemoryMb } = await this.quotas.lock();
        if (vcpus > maxVcpus || memoryMb > maxMemoryMb) {
          throw new CannotLaunch(
            `It needs ${vcpus} vCPUs and ${memoryMb} MB, and the whole quota is ${maxVcpus} and ${maxMemoryMb}.`,
          );
        }
        await this.quotas.assertAvailable({ vcpus, memoryMb });
        const vpc = await this.vpcs.lockUsable(context.run.definition.vpcId);
        return { address: await this.addresses.allocate({ vpc }, step.id) };
      });
      return undefined;
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if (error.type.endsWith('_EXCEEDED')) return `Waiting for room. ${error.message}`;
      throw new CannotLaunch(error.message);
    }
  }

  private async ensureContainer(
    context: RunContext,
    step: ContainerStep,
  ): Promise<string | undefined> {
    const network = await this.addresses.networkOf(context.run.definition.vpcId);
    if (network.status === 'failed') {
      throw new CannotLaunch(['Its VPC has failed.', network.statusReason].join(' '));
    }
    if (network.status === 'creating') return waitingForVpc(network);

    const workspace = workspaceOf(context.run);
    if (isCheckout(step)) await this.volumes.ensure(workspace);
    else if (!(await this.volumes.inspect(workspace))) {
      throw new CannotLaunch('Its workspace was removed from the host.');
    }
    const containerId =
      (await this.containers.inspect(nameOf(ownerOf(step))))?.id ??
      (await this.createContainer(context, step, network));
    if (!containerId) return 'Its container is being made.';
    await this.recorder.update(context, step, { containerId, statusReason: null });
    return undefined;
  }

  private async createContainer(context: RunContext, step: ContainerStep, network: VpcNetwork) {
    const { address } = step;
    if (!address) throw new Error('A step gets its address before its container.');
    const { entrypoint, env } = commandOf(context, step, await context.secrets());
    const cpus = Math.min(step.cpus, await this.engine.cpus());
    const confined = confinedContainer(
      {
        owner: ownerOf(step),
        image: step.spec.image,
        env,
        restart: 'never',
        init: true,
        limits: { cpus, memoryBytes: step.memoryMb * BYTES_PER_MB },
        attachment: { network: network.owner, address },
        mounts: [{ volume: nameOf(workspaceOf(context.run)), path: WORKSPACE }],
      },
      { LogConfig: LOG_CONFIG },
    );
    const program = { Entrypoint: entrypoint, WorkingDir: WORKSPACE };
    return this.containers
      .createAs(ownerOf(step), { ...confined, ...program })
      .catch(throwAsCannotLaunch);
  }
}

/** A step is not tried again once Docker has refused it. The user can rerun the run. */
export function throwAsCannotLaunch(error: unknown): never {
  throw error instanceof DockerError
    ? new CannotLaunch(`The engine refused it: ${error.message}`)
    : error;
}
