import { Injectable } from '@nestjs/common';
import { Containers, DiskQuotas, DockerError, nameOf, NetworkSandboxes } from '#drivers';
import type { NetworkSpec } from '#drivers';
import { withReason } from '#reconcile';
import { HostPorts, KnownHosts } from '#resources/hosts';
import { waitingForVpc } from '#resources/vpcs';
import { CannotLaunch } from '../cannot-launch.js';
import { withApiAddresses } from './api-addresses.js';
import {
  attachmentOf,
  diskQuotaOf,
  mountsOf,
  ownerOf,
  sandboxOwnerOf,
} from './instance-context.js';
import type { InstanceContext } from './instance-context.js';
import { InstanceImages } from './instance-images.js';
import { InstanceObserver } from './instance-observer.js';
import { InstanceSecrets, withoutSecrets } from './instance-secrets.js';
import { InstanceVolumes, mountFaultIn } from './instance-volumes.js';
import { throwAsLaunchError } from './launch-errors.js';
import type { ObservedState } from './next-step.js';

const BEING_MADE = 'Its container is being made.';

const isMissingImage = (error: unknown) =>
  error instanceof DockerError && /no such image/i.test(error.message);

/**
 * Creates an instance's container, and its sandbox container if the instance is in a security
 * group.
 */
@Injectable()
export class InstanceBuilder {
  constructor(
    private readonly hosts: KnownHosts,
    private readonly containers: Containers,
    private readonly diskQuotas: DiskQuotas,
    private readonly sandboxes: NetworkSandboxes,
    private readonly images: InstanceImages,
    private readonly volumes: InstanceVolumes,
    private readonly secrets: InstanceSecrets,
    private readonly observer: InstanceObserver,
    private readonly hostPorts: HostPorts,
  ) {}

  /** Resolves to what the creation must wait for, if anything. */
  async create(context: InstanceContext): Promise<string | undefined> {
    const { instance, network, limits } = context;
    const { committedImage } = instance;
    if (network.status === 'failed') {
      throw new CannotLaunch(withReason('Its VPC has failed.', network.statusReason));
    }
    if (network.status !== 'active') return waitingForVpc(network);
    await this.images.prepare(context);
    await this.volumes.open(context);
    const environment = await this.secrets.environmentFor(context);

    const networkSpec = { attachment: attachmentOf(context), ports: await this.portsOf(context) };
    const sandboxId = await this.ensureSandbox(context, {
      owner: sandboxOwnerOf(instance),
      ...networkSpec,
    });
    if (context.ruleset && !sandboxId) return BEING_MADE;
    try {
      const id = await this.diskQuotas.create(
        {
          ...networkSpec,
          owner: ownerOf(instance),
          image: instance.image,
          cmd: instance.cmd ?? undefined,
          ...instance.overrides,
          ...environment,
          env: withApiAddresses(environment.env),
          init: instance.init,
          hasLargeLog: instance.runsOnce,
          restart: instance.restartPolicy,
          limits,
          sandboxId,
          mounts: mountsOf(context),
        },
        diskQuotaOf(instance),
      );
      return id ? undefined : BEING_MADE;
    } catch (error) {
      if (!committedImage || !isMissingImage(error)) {
        throwAsLaunchError(mountFaultIn(error, context) ?? error);
      }
      await this.observer.recordCommittedImageLost(context);
      return BEING_MADE;
    }
  }

  /** Commits the files of a container that is down, and removes the container. `create` comes next. */
  async commitAndRemove(
    context: InstanceContext,
    { container, sandbox }: ObservedState,
  ): Promise<void> {
    const { instance } = context;
    const hasOwnFiles = container.phase !== 'created';
    const committedImage = hasOwnFiles
      ? await this.images.commit(instance, container)
      : instance.committedImage;
    await this.observer.recordCommittedImage(
      context,
      committedImage && withoutSecrets(committedImage, instance),
    );
    await this.containers.remove(container.id, { keepVolumes: hasOwnFiles });
    if (sandbox) await this.containers.remove(sandbox.id);
  }

  private async ensureSandbox({ instance, ruleset }: InstanceContext, spec: NetworkSpec) {
    // Only a later request can take an instance out of its groups, and so leave a sandbox behind.
    if (!ruleset && instance.generation === 1) return undefined;
    const found = await this.containers.inspect(nameOf(spec.owner));
    if (ruleset && found?.phase === 'created') return found.id;
    if (found) await this.containers.remove(found.id);
    return ruleset ? this.sandboxes.createSandbox(spec) : undefined;
  }

  private async portsOf({ instance }: InstanceContext) {
    const { address } = this.hosts.publishing();
    const held = instance.ports ? await this.hostPorts.heldBy(instance.id) : [];
    return held.map(({ hostPort, containerPort }) => ({ address, hostPort, containerPort }));
  }
}
