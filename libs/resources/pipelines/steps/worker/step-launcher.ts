import { Injectable } from '@nestjs/common';
import {
  confinedContainer,
  Containers,
  DockerVolumes,
  Engine,
  Images,
  nameOf,
  DockerError,
} from '#drivers';
import { ApiError, BYTES_PER_MB, Pending } from '#platform';
import { Quotas } from '#resources/identity';
import { ImageSupply } from '#resources/images';
import { CannotLaunch } from '#resources/instances';
import { Addresses, VpcsService, waitingForVpc } from '#resources/vpcs';
import type { VpcNetwork } from '#resources/vpcs';
import { isCheckout } from '../step.entity.js';
import type { Step } from '../step.entity.js';
import { programOf, valueOf, WORKSPACE } from './step-command.js';
import { ownerOf, workspaceOf } from '../../runs/worker/run-context.js';
import type { Scene } from '../../runs/worker/run-context.js';
import { StepRecords } from './step-recorder.js';

/** One file holds more than a step may print, so the engine drops nothing of a step within its limit. */
const LOG_CONFIG = { Type: 'json-file', Config: { 'max-size': '40m', 'max-file': '2' } };

/** Gets a step all that it needs up to its container. It rejects with `CannotLaunch` if it never can. */
@Injectable()
export class StepBuilder {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly volumes: DockerVolumes,
    private readonly images: Images,
    private readonly supply: ImageSupply,
    private readonly quotas: Quotas,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
    private readonly records: StepRecords,
  ) {}

  /** While its image is being pulled, the step says so and stays without `hasImage`. */
  async provideImage(scene: Scene, step: Step): Promise<void> {
    const { image = '', registry_auth: auth } = step.spec;
    if (isCheckout(step)) await this.images.assertPresent(image);
    const login = async () =>
      auth && { username: auth.username, password: valueOf(await scene.secrets(), auth).trim() };
    try {
      const failure = await this.supply.ensure({ tenantId: step.tenantId, image, login });
      if (failure) throw new CannotLaunch(failure);
    } catch (error) {
      if (!(error instanceof Pending)) throw error;
      return this.records.explain(scene, step, error.message);
    }
    await this.records.note(scene, step, { hasImage: true, statusReason: null });
  }

  /** Makes its container and records it, or else shows what it waits for. It starts nothing. */
  async create(scene: Scene, step: Step): Promise<void> {
    const obstacle =
      (step.address ? undefined : await this.reserve(scene, step)) ??
      (await this.make(scene, step));
    if (obstacle) await this.records.explain(scene, step, obstacle);
  }

  private async reserve(scene: Scene, step: Step): Promise<string | undefined> {
    const { cpus: vcpus, memoryMb } = step;
    try {
      await this.records.noteResult(scene, step, async () => {
        const { maxVcpus, maxMemoryMb } = await this.quotas.lock();
        if (vcpus > maxVcpus || memoryMb > maxMemoryMb) {
          throw new CannotLaunch(
            `It needs ${vcpus} vCPUs and ${memoryMb} MB, and the whole quota is ${maxVcpus} and ${maxMemoryMb}.`,
          );
        }
        await this.quotas.assertAvailable({ vcpus, memoryMb });
        const vpc = await this.vpcs.lockUsable(scene.run.recipe.vpcId);
        return { address: await this.addresses.allocate({ vpc }, step.id) };
      });
      return undefined;
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if (error.type.endsWith('_EXCEEDED')) return `Waiting for room. ${error.message}`;
      throw new CannotLaunch(error.message);
    }
  }

  private async make(scene: Scene, step: Step): Promise<string | undefined> {
    const network = await this.addresses.networkOf(scene.run.recipe.vpcId);
    const why = network.statusReason ?? '';
    if (network.status === 'failed') throw new CannotLaunch(`Its VPC has failed. ${why}`);
    if (network.status === 'creating') return waitingForVpc(network);

    const workspace = workspaceOf(scene.run);
    if (isCheckout(step)) await this.volumes.ensure(workspace);
    else if (!(await this.volumes.inspect(workspace))) {
      throw new CannotLaunch('Its workspace was removed from the host.');
    }
    const containerId =
      (await this.containers.inspect(nameOf(ownerOf(step))))?.id ??
      (await this.newContainer(scene, step, network));
    if (!containerId) return 'Its container is being made.';
    await this.records.note(scene, step, { containerId, statusReason: null });
    return undefined;
  }

  private async newContainer(scene: Scene, step: Step, network: VpcNetwork) {
    const { entrypoint, env } = programOf(scene.run, step, await scene.secrets());
    const cpus = Math.min(step.cpus, await this.engine.cpus());
    const confined = confinedContainer(
      {
        owner: ownerOf(step),
        image: step.spec.image ?? '',
        env,
        restart: 'never',
        init: true,
        limits: { cpus, memoryBytes: step.memoryMb * BYTES_PER_MB },
        attachment: { network: network.owner, address: step.address ?? '' },
        mounts: [{ volume: nameOf(workspaceOf(scene.run)), path: WORKSPACE }],
      },
      { LogConfig: LOG_CONFIG },
    );
    const program = { Entrypoint: entrypoint, WorkingDir: WORKSPACE };
    return this.containers.createAs(ownerOf(step), { ...confined, ...program }).catch(asFinal);
  }
}

/** A step is not tried again once the engine has said no: whoever ran it can rerun it. */
export function asFinal(error: unknown): never {
  throw error instanceof DockerError
    ? new CannotLaunch(`The engine refused it: ${error.message}`)
    : error;
}
