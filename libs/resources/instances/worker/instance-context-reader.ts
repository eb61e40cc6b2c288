import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Containers, Engine, nameOf } from '#drivers';
import type { Run } from '#reconcile';
import { RulesetBuilder } from '#resources/security-groups';
import { VolumeAttachments } from '#resources/volumes';
import { Addresses } from '#resources/vpcs';
import { Instance } from '../instance.entity.js';
import { desiredStateOf, ownerOf, sandboxOwnerOf } from './instance-context.js';
import type { InstanceContext } from './instance-context.js';
import type { ObservedState } from './next-step.js';

/** Reads what a run needs to know of an instance, from the database and from the current host. */
@Injectable()
export class InstanceContextReader {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly addresses: Addresses,
    private readonly attachments: VolumeAttachments,
    private readonly rulesets: RulesetBuilder,
  ) {}

  async read(instance: Instance, run: Run): Promise<InstanceContext> {
    const cpus = Math.min(instance.cpus, await this.engine.cpus());
    const network = await this.addresses.networkOf(instance.vpcId);
    return {
      run,
      instance,
      limits: { cpus, memoryBytes: instance.memoryBytes },
      network,
      volumes: await this.attachments.heldBy(instance.id),
      ruleset: await this.rulesets.forMember(instance.id, network),
    };
  }

  /** Whether the desired state has changed since `context` was read. */
  async isOutdated(context: InstanceContext): Promise<boolean> {
    const fresh = await this.read(context.instance, context.run);
    return !isDeepStrictEqual(desiredStateOf(fresh), desiredStateOf(context));
  }

  /** Undefined if there is no container. One that someone has renamed is found by its id. */
  async observe(instance: Instance): Promise<ObservedState | undefined> {
    const { containerId } = instance;
    const container =
      (await this.containers.inspect(nameOf(ownerOf(instance)))) ??
      (containerId ? await this.containers.inspect(containerId) : undefined);
    if (!container?.sandboxId) return container && { container };
    return { container, sandbox: await this.containers.inspect(nameOf(sandboxOwnerOf(instance))) };
  }
}
