import { Injectable } from '@nestjs/common';
import { waitingForVpc } from '#resources/vpcs';
import { Containers, CommittedImages, nameOf, NetworkSandboxes, DockerError } from '#drivers';
import type { NetworkSpec } from '#drivers';
import { HostPorts, KnownHosts } from '#resources/hosts';
import { ImageSupply } from '#resources/images';
import { withApiAddresses } from './api-addresses.js';
import { InstanceObserver } from './instance-observer.js';
import { InstanceSecrets, withoutSecrets } from './instance-secrets.js';
import { InstanceVolumes, mountFaultIn } from './instance-volumes.js';
import type { Seen } from './next-step.js';
import { attachmentOf, CannotLaunch, holderOf, mountsOf, ownerOf } from './plan.js';
import type { Plan } from './plan.js';
import { RegistryLogins } from './registry-logins.js';

/** Older engines report these mistakes in a request as a 500, newer ones as a 400. */
const OWN_MISTAKE = /no command specified|unable to find (user|group)|not a directory/i;
const BEING_MADE = 'Its container is being made.';

export function blamingTenant(error: unknown): never {
  const isTheirs =
    error instanceof DockerError && (error.status === 400 || OWN_MISTAKE.test(error.message));
  throw isTheirs ? new CannotLaunch(`The engine refused it: ${error.message}`) : error;
}

/** Makes an instance's container, and its holder if it is in a security group. */
@Injectable()
export class InstanceBuilder {
  constructor(
    private readonly hosts: KnownHosts,
    private readonly containers: Containers,
    private readonly namespaces: NetworkSandboxes,
    private readonly committedImages: CommittedImages,
    private readonly images: ImageSupply,
    private readonly logins: RegistryLogins,
    private readonly volumes: InstanceVolumes,
    private readonly secrets: InstanceSecrets,
    private readonly observer: InstanceObserver,
    private readonly hostPorts: HostPorts,
  ) {}

  /** Resolves to what it must wait for, if anything. */
  async create(plan: Plan): Promise<string | undefined> {
    const { instance, network, limits } = plan;
    const { committedImage } = instance;
    if (network.status === 'failed') {
      throw new CannotLaunch(`Its VPC has failed. ${network.statusReason ?? ''}`);
    }
    if (network.status !== 'active') return waitingForVpc(network);
    await (committedImage
      ? this.committedImages.discardEarlier(instance.id, committedImage)
      : this.provideImage(plan));
    await this.volumes.open(plan);
    const environment = await this.secrets.environmentFor(plan);

    const place = { attachment: attachmentOf(plan), ports: await this.portsOf(plan) };
    const sandboxId = await this.holderFor(plan, { owner: holderOf(instance), ...place });
    if (plan.ruleset && !sandboxId) return BEING_MADE;
    try {
      const id = await this.containers.create({
        ...place,
        owner: ownerOf(instance),
        image: instance.image,
        cmd: instance.cmd ?? undefined,
        ...environment,
        env: withApiAddresses(environment.env),
        init: instance.init,
        restart: instance.restartPolicy,
        limits,
        sandboxId,
        mounts: mountsOf(plan),
      });
      return id ? undefined : BEING_MADE;
    } catch (error) {
      const isPruned =
        committedImage && error instanceof DockerError && /no such image/i.test(error.message);
      if (!isPruned) blamingTenant(mountFaultIn(error, plan) ?? error);
      await this.observer.recordCommittedImageLost(plan);
      return BEING_MADE;
    }
  }

  /** Keeps the files of a container that is down, and removes it. `create` comes next. */
  async remake(plan: Plan, { container, holder }: Seen): Promise<void> {
    const { instance } = plan;
    const hasOwnFiles = container.phase !== 'created';
    const committedImage = hasOwnFiles
      ? await this.committedImages.create(
          ownerOf(instance),
          container,
          instance.committedImage,
          instance.secrets.length > 0,
        )
      : instance.committedImage;
    await this.observer.recordRemaking(
      plan,
      committedImage && withoutSecrets(committedImage, instance),
    );
    await this.containers.remove(container.id, { keepVolumes: hasOwnFiles });
    if (holder) await this.containers.remove(holder.id);
  }

  private async provideImage({ instance }: Plan): Promise<void> {
    const { image, tenantId } = instance;
    const failure = await this.images.provide({
      image,
      tenantId,
      login: () => this.logins.of(instance),
    });
    if (failure) throw new CannotLaunch(failure);
  }

  private async holderFor({ instance, ruleset }: Plan, spec: NetworkSpec) {
    // Only a later request can take an instance out of its groups, and leave a holder behind.
    if (!ruleset && instance.generation === 1) return undefined;
    const found = await this.containers.inspect(nameOf(spec.owner));
    if (ruleset && found?.phase === 'created') return found.id;
    if (found) await this.containers.remove(found.id);
    return ruleset ? this.namespaces.createSandbox(spec) : undefined;
  }

  private async portsOf({ instance }: Plan) {
    const { address } = this.hosts.publishing();
    const held = instance.ports ? await this.hostPorts.heldBy(instance.id) : [];
    return held.map(({ hostPort, containerPort }) => ({ address, hostPort, containerPort }));
  }
}
