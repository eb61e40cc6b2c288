import { Injectable } from '@nestjs/common';
import { BUILDER_IMAGE, Images, repositoryOf } from '#drivers';
import { IMAGE_STORE_HOST, Pending } from '#platform';
import { withReason } from '#reconcile';
import type { Run } from '#reconcile';
import { ImageStore, ImageSupply, registryOf } from '#resources/images';
import { CannotLaunch } from '#resources/instances';
import { SecretValues } from '#resources/secrets';
import type { BuildBase } from '../bases/build-base.entity.js';
import { BuildBases } from '../bases/worker/build-bases.js';
import { passwordKeyOf } from '../build.entity.js';
import type { Build, BuildPlan } from '../build.entity.js';
import { BuildsStore } from '../builds.store.js';

/** The images and the layers that a build starts from. */
@Injectable()
export class BuildSources {
  constructor(
    private readonly images: Images,
    private readonly supply: ImageSupply,
    private readonly imageStore: ImageStore,
    private readonly secrets: SecretValues,
    private readonly bases: BuildBases,
    private readonly store: BuildsStore,
  ) {}

  /** Rejects with `Pending` until each image is on the host and unpacked. */
  async basesOf(run: Run, build: Build, { images }: BuildPlan) {
    await this.images.assertPresent(BUILDER_IMAGE);
    const bases = new Map<string, BuildBase>();
    for (const image of images) {
      if (build.spec.noStoredImages && image.toLowerCase().startsWith(`${IMAGE_STORE_HOST}/`)) {
        throw new CannotLaunch(`This build may not use the stored image ${image}.`);
      }
      const login = () => this.loginFor(build, image);
      const failure = await this.supply.ensure({ tenantId: build.tenantId, image, login });
      if (failure) throw new CannotLaunch(failure);
      bases.set(image, await this.bases.request(run, image));
    }
    for (const [image, { isUnpacked, statusReason }] of bases) {
      if (isUnpacked) continue;
      throw new Pending(withReason(`Unpacking ${image} for this host's builds.`, statusReason));
    }
    return bases;
  }

  /** A password goes only to its own registry. */
  private async loginFor({ id, spec }: Build, image: string) {
    const host = registryOf(repositoryOf(image)) ?? 'docker.io';
    const registry = spec.registries.find((it) => it.host === host.toLowerCase());
    if (!registry) return undefined;
    const password = (await this.secrets.valuesOf(id)).get(passwordKeyOf(registry)) ?? '';
    return { username: registry.username, password: password.trim() };
  }

  /** The layers of the bases and of the previous image, which a new image mostly consists of. */
  async knownLayersOf(build: Build, bases: BuildBase[]): Promise<string[]> {
    const previousImage = (await this.store.previousOf(build))?.image;
    const previous = previousImage ? await this.imageStore.find(previousImage) : undefined;
    const ofBases = bases.flatMap(({ blobDigests }) => blobDigests?.slice(1) ?? []);
    return [...new Set([...ofBases, ...(previous?.layerDigests ?? [])])];
  }
}
