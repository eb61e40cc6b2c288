import { Injectable } from '@nestjs/common';
import { PullQueue } from '#drivers';
import type { RegistryLogin } from '#drivers';
import { currentContext, currentHostId, Pending, WorkerKey } from '#platform';
import { IMAGE_PULL, ImagePull } from '../image-pull.entity.js';
import type { PullKey } from './image-pulls.store.js';
import { ImageWaiters } from './image-waiters.js';

interface Requester {
  tenantId: string | null;
  login?: RegistryLogin;
}

const placeOf = ({ hostId, image }: PullKey) => `login for ${image} on ${hostId}`;

/** Lets the current work wait for an image without holding a slot. */
@Injectable()
export class ImagePulls extends PullQueue {
  constructor(
    private readonly waiters: ImageWaiters,
    private readonly workerKey: WorkerKey,
  ) {
    super();
  }

  async waitFor(image: string, requester?: Requester): Promise<string> {
    const { work } = currentContext();
    if (!work) throw new Error('Only background work can wait for a pull');
    const { tenantId, login } = requester ?? { tenantId: work.tenantId };
    const loginDigest = login
      ? this.workerKey.digest(JSON.stringify([login.username, login.password]))
      : '';
    const key = { hostId: currentHostId(), image, loginDigest };

    const failure = await this.waiters.takeFailure(work, key);
    if (failure) return `The image ${image} could not be pulled: ${failure}`;
    const sealedLogin = login && this.workerKey.seal(login, placeOf(key));
    const reason = await this.waiters.join(work, IMAGE_PULL, key, { tenantId, sealedLogin });
    throw new Pending(reason ?? `Pulling ${image}.`);
  }

  loginOf(pull: ImagePull): RegistryLogin | undefined {
    if (!pull.sealedLogin) return undefined;
    return this.workerKey.open(pull.sealedLogin, placeOf(pull)) as RegistryLogin;
  }
}
