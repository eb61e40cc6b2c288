import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { repositoryOf, tagOf } from '#drivers';
import { Database } from '#platform';
import { ImageGrant } from '../image-grant.entity.js';
import type { ImagePull } from '../image-pull.entity.js';

const grantOf = ({ hostId, image }: ImagePull) => ({
  hostId,
  repository: repositoryOf(image),
  tag: tagOf(image),
});

/**
 * Tenants share a host's images, but what was pulled with credentials is private: another tenant
 * runs it only after the registry has let them pull it too.
 */
@Injectable()
export class ImageGrants {
  constructor(private readonly db: Database) {}

  private get grants() {
    return this.db.unscoped(ImageGrant);
  }

  async mayRun(tenantId: string, hostId: string, image: string): Promise<boolean> {
    const tag = tagOf(image);
    const grants = await this.grants.findBy({ hostId, repository: repositoryOf(image) });
    const isPrivate = grants.some((grant) => tag === null || grant.tag === tag);
    return !isPrivate || grants.some((grant) => grant.tenantId === tenantId && grant.isProven);
  }

  /** Call this before a pull with a login, so that the image is never public. */
  async makePrivate(pull: ImagePull, tenantId: string): Promise<void> {
    await this.grants.save({ ...grantOf(pull), id: pull.id, tenantId, isProven: false });
  }

  /** For a pull that has ended without the image. */
  async remove({ id, hostId }: ImagePull): Promise<void> {
    await this.grants.delete({ id, hostId });
  }

  /** Records that the registry has served the pull that this tenant waited for. */
  async confirm(pull: ImagePull, tenantId: string): Promise<void> {
    if (!pull.sealedLogin && (await this.mayRun(tenantId, pull.hostId, pull.image))) return;
    const id = tenantId === pull.tenantId ? pull.id : randomUUID();
    await this.grants.save({ ...grantOf(pull), id, tenantId, isProven: true });
  }
}
