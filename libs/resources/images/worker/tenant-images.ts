import { Injectable } from '@nestjs/common';
import { Images, isBuildable, repositoryOf, SYSTEM_IMAGE_PREFIX } from '#drivers';
import { currentHostId, IMAGE_STORE_HOST } from '#platform';
import { ImageSupply } from '../image-supply.js';
import type { ImageNeed } from '../image-supply.js';
import { StoredImageSupply } from '../store/worker/stored-image-supply.js';
import { ImageGrants } from './image-grants.js';
import { ImagePulls } from './image-pulls.js';
import { PulledImages } from './pulled-images.js';

@Injectable()
export class TenantImages extends ImageSupply {
  constructor(
    private readonly images: Images,
    private readonly grants: ImageGrants,
    private readonly pulls: ImagePulls,
    private readonly pulled: PulledImages,
    private readonly stored: StoredImageSupply,
  ) {
    super();
  }

  async ensure(need: ImageNeed): Promise<string | undefined> {
    const { image, tenantId } = need;
    if (repositoryOf(image).startsWith(`${IMAGE_STORE_HOST}/`)) {
      return this.stored.ensure(tenantId, image);
    }
    const isSystemImage = repositoryOf(image).startsWith(SYSTEM_IMAGE_PREFIX);
    if (!isSystemImage) await this.pulled.markUsed(image);
    // The image is checked before its grants, since a grant is written before the pull that brings
    // its image.
    const isPresent = await this.images.has(image);
    if (isPresent && (await this.grants.mayRun(tenantId, currentHostId(), image))) return undefined;
    if (isBuildable(image)) {
      await this.images.assertPresent(image);
      return undefined;
    }
    if (isSystemImage) {
      return `The host has no system image ${image}, and those are never pulled.`;
    }
    return this.pulls.waitFor(image, { tenantId, login: await need.login() });
  }
}
