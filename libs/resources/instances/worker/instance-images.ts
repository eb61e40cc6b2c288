import { Injectable } from '@nestjs/common';
import { CommittedImages } from '#drivers';
import type { CommittedImage, ContainerState } from '#drivers';
import { ImageSupply } from '#resources/images';
import { CannotLaunch } from '../cannot-launch.js';
import { Instance, secretVariablesOf } from '../instance.entity.js';
import { ownerOf } from './instance-context.js';
import type { InstanceContext } from './instance-context.js';
import { RegistryLogins } from './registry-logins.js';

/** Provides the image of an instance's next container: its own, or one committed from an earlier container. */
@Injectable()
export class InstanceImages {
  constructor(
    private readonly images: ImageSupply,
    private readonly logins: RegistryLogins,
    private readonly committedImages: CommittedImages,
  ) {}

  /** Rejects with `Pending` during a pull, and with `CannotLaunch` if the image cannot be pulled. */
  async prepare({ instance }: InstanceContext): Promise<void> {
    const { id, image, tenantId, committedImage } = instance;
    if (committedImage) return this.committedImages.discardEarlier(id, committedImage);
    const failure = await this.images.ensure({
      image,
      tenantId,
      login: () => this.logins.of(instance),
    });
    if (failure) throw new CannotLaunch(failure);
  }

  /** Saves the files of a container that is down as an image. */
  commit(instance: Instance, container: ContainerState): Promise<CommittedImage> {
    const hasSecrets = secretVariablesOf(instance).length > 0;
    return this.committedImages.create(
      ownerOf(instance),
      container,
      instance.committedImage,
      hasSecrets,
    );
  }
}
