import { Injectable } from '@nestjs/common';
import { Images, repositoryOf, SYSTEM_IMAGE_PREFIX } from '#drivers';
import { currentHostId } from '#platform';
import { ImageSupply } from '../image-supply.js';
import type { ImageNeed } from '../image-supply.js';
import { ImageGrants } from './image-grants.js';
import { ImagePulls } from './image-pulls.js';

@Injectable()
export class TenantImages extends ImageSupply {
  constructor(
    private readonly images: Images,
    private readonly grants: ImageGrants,
    private readonly pulls: ImagePulls,
  ) {
    super();
  }

  async ensure(need: ImageNeed): Promise<string | undefined> {
    const { image, tenantId } = need;
    // The image is checked before its grants, since a grant is written before the pull that brings
    // its image.
    const isPresent = await this.images.has(image);
    if (isPresent && (await this.grants.mayRun(tenantId, currentHostId(), image))) return undefined;
    if (repositoryOf(image).startsWith(SYSTEM_IMAGE_PREFIX)) {
      return `The host has no system image ${image}, and those are never pulled.`;
    }
    return this.pulls.waitFor(image, { tenantId, login: await need.login() });
  }
}
