import { Injectable } from '@nestjs/common';
import { baseNameOf, Builders, Containers, nameOf } from '#drivers';
import type { Owner } from '#drivers';
import { BYTES_PER_MB, Pending } from '#platform';
import type { TarEntry } from '#platform';
import { withReason } from '#reconcile';
import type { Run } from '#reconcile';
import { ImageBlobs } from '#resources/images';
import { CannotLaunch } from '#resources/instances';
import { SecretValues } from '#resources/secrets';
import { Addresses, waitingForVpc } from '#resources/vpcs';
import { volumeOfBase } from '../bases/worker/build-bases.js';
import { BUILD } from '../build.entity.js';
import type { Build, BuildPlan } from '../build.entity.js';
import { BuildCaches } from '../caches/worker/build-caches.js';
import { BuildContexts } from '../contexts/build-contexts.js';
import { BuildRecorder } from './build-recorder.js';
import { withBaseNames } from '../dockerfiles/base-images.js';
import { BuildSources } from './build-sources.js';

const ownerOf = ({ id }: Build): Owner => ({ kind: BUILD.name, id });

/** Makes the container of a build that has been admitted. */
@Injectable()
export class BuildLauncher {
  constructor(
    private readonly containers: Containers,
    private readonly builders: Builders,
    private readonly imageBlobs: ImageBlobs,
    private readonly addresses: Addresses,
    private readonly secrets: SecretValues,
    private readonly contexts: BuildContexts,
    private readonly sources: BuildSources,
    private readonly caches: BuildCaches,
    private readonly recorder: BuildRecorder,
  ) {}

  /**
   * Records a container that is ready to start, and resolves to its id. Rejects with `Pending` while
   * something is missing, and with `CannotLaunch` if the build can never run.
   */
  async create(run: Run, build: Build, plan: BuildPlan): Promise<string> {
    const bases = await this.sources.basesOf(run, build, plan);
    const network = await this.addresses.networkOf(build.vpcId);
    if (network.status === 'failed') {
      throw new CannotLaunch(withReason('Its VPC has failed.', network.statusReason));
    }
    if (network.status === 'creating') throw new Pending(waitingForVpc(network));

    // A container that was never recorded may have only some of its files.
    const earlier = await this.containers.inspect(nameOf(ownerOf(build)));
    if (earlier) await this.containers.remove(earlier.id);
    const cache = await this.caches.ensureVolumeOf(build);
    const knownLayers = await this.sources.knownLayersOf(build, [...bases.values()]);
    const { spec, address } = build;
    const containerId = await this.builders.create({
      owner: ownerOf(build),
      limits: {
        cpus: build.cpus,
        memoryBytes: build.memoryMb * BYTES_PER_MB,
      },
      attachment: { network: network.owner, address: address ?? undefined },
      cache,
      emptiesCache: spec.noCache,
      bases: [...bases.values()].map(volumeOfBase),
      knownDiffIds: (await this.imageBlobs.getAll(knownLayers)).map(({ diffId }) => diffId),
      path: spec.path,
      target: spec.target,
      args: spec.args,
      secretIds: spec.secrets.map(({ id }) => id),
    });
    if (!containerId) throw new Pending('Its container is being made.');

    const held = await this.secrets.valuesOf(build.id);
    const secrets = new Map([...held].filter(([key]) => spec.secrets.some(({ id }) => id === key)));
    const names = new Map([...bases].map(([image, base]) => [image, baseNameOf(base)]));
    const dockerfile = withBaseNames(plan.dockerfile, spec, names);
    await this.builders.writeInput(containerId, {
      ...plan,
      dockerfile,
      secrets,
      files: this.filesOf(build),
    });
    const baseIds = Object.fromEntries([...bases].map(([image, { id }]) => [image, id]));
    await this.recorder.update(run, build, async () => {
      await this.imageBlobs.share(build.tenantId, knownLayers);
      return { containerId, inputs: { baseIds, knownLayers } };
    });
    return containerId;
  }

  /**
   * The command uploads files without their times, so that the same files give the same digest. They
   * get the build's time here, or a web server would tell browsers that a new file is unchanged.
   */
  private async *filesOf({ spec, createdAt }: Build): AsyncGenerator<TarEntry> {
    for await (const { header, body } of this.contexts.entries(spec.context)) {
      const mtime = header.mtime?.getTime() ? header.mtime : createdAt;
      yield { header: { ...header, mtime }, body };
    }
  }
}
