import { Injectable } from '@nestjs/common';
import { PullQueue } from '#drivers';
import type { RegistryLogin } from '#drivers';
import { currentContext, currentHostId, Database, Pending, WorkerKey } from '#platform';
import { Ledger } from '#reconcile';
import { IMAGE_PULL, ImagePull, PullWaiter } from '../image-pull.entity.js';
import { ImagePullsStore } from './image-pulls.store.js';
import type { JoinedPull, PullKey } from './image-pulls.store.js';

interface Requester {
  tenantId: string | null;
  login?: RegistryLogin;
}

const placeOf = ({ hostId, image }: PullKey) => `login for ${image} on ${hostId}`;

/** Lets the current work wait for an image without holding a slot. */
@Injectable()
export class ImagePulls extends PullQueue {
  constructor(
    private readonly db: Database,
    private readonly store: ImagePullsStore,
    private readonly ledger: Ledger,
    private readonly workerKey: WorkerKey,
  ) {
    super();
  }

  private get waiters() {
    return this.db.unscoped(PullWaiter);
  }

  async waitFor(image: string, requester?: Requester): Promise<string> {
    const { work } = currentContext();
    if (!work) throw new Error('Only background work can wait for a pull');
    const { tenantId, login } = requester ?? { tenantId: work.tenantId };
    const loginDigest = login
      ? this.workerKey.digest(JSON.stringify([login.username, login.password]))
      : '';
    const key = { hostId: currentHostId(), image, loginDigest };
    const own = { ...key, entryId: work.entryId };

    const waiter = await this.waiters.findOneBy(own);
    if (waiter?.failure) {
      await work.write(() => this.waiters.delete(own));
      return `The image ${image} could not be pulled: ${waiter.failure}`;
    }
    const pull = waiter
      ? await this.db.unscoped(ImagePull).findOneBy({ id: waiter.pullId })
      : await work.write(async () => {
          const joined = await this.join(key, { tenantId, login });
          await this.waiters.upsert({ ...own, pullId: joined.id, tenantId }, Object.keys(own));
          return joined;
        });
    throw new Pending(pull?.statusReason ?? `Pulling ${image}.`);
  }

  loginOf(pull: ImagePull): RegistryLogin | undefined {
    if (!pull.sealedLogin) return undefined;
    return this.workerKey.open(pull.sealedLogin, placeOf(pull)) as RegistryLogin;
  }

  /** This locks the pull's row, so the pull cannot end before the waiter has committed. */
  private async join(key: PullKey, { tenantId, login }: Requester): Promise<JoinedPull> {
    const { hostId } = key;
    const sealedLogin = login && this.workerKey.seal(login, placeOf(key));
    const pull = await this.store.upsert(key, tenantId, sealedLogin);
    if (pull.isNew) await this.ledger.request(IMAGE_PULL, { id: pull.id, tenantId, hostId });
    else if (pull.tenantId !== tenantId) await this.ledger.shareAmongTenants(pull.id);
    return pull;
  }
}
