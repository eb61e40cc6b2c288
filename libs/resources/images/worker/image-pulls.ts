import { Injectable } from '@nestjs/common';
import { PullQueue } from '#drivers';
import type { RegistryLogin } from '#drivers';
import { currentContext, currentHostId, Database, Pending, WorkerKey } from '#platform';
import { Ledger } from '#reconcile';
import { IMAGE_PULL, ImagePull, PullWaiter } from '../image-pull.entity.js';

type PullKey = Pick<ImagePull, 'hostId' | 'image' | 'loginDigest'>;
type Joined = Pick<ImagePull, 'id' | 'tenantId' | 'statusReason'>;

interface Asker {
  tenantId: string | null;
  login?: RegistryLogin;
}

const placeOf = ({ hostId, image }: PullKey) => `login for ${image} on ${hostId}`;

/** Lets the current work wait for an image without holding a slot. */
@Injectable()
export class ImagePulls extends PullQueue {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly workerKey: WorkerKey,
  ) {
    super();
  }

  private get waiters() {
    return this.db.unscoped(PullWaiter);
  }

  async waitFor(image: string, asker?: Asker): Promise<string> {
    const { work } = currentContext();
    if (!work) throw new Error('Only background work can wait for a pull');
    const { tenantId, login } = asker ?? { tenantId: work.tenantId };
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

  /** It locks the row, so the pull cannot end before this waiter has committed. */
  private async join(key: PullKey, { tenantId, login }: Asker): Promise<Joined> {
    const { hostId, image, loginDigest } = key;
    const [pull] = await this.db.query<Joined & { isNew: boolean }>(
      `INSERT INTO image_pulls (host_id, image, login_digest, sealed_login, tenant_id)
       VALUES ($1, $2, $3, $4, $5)
       ON CONFLICT (host_id, image, login_digest) DO UPDATE SET updated_at = now()
       RETURNING id, tenant_id AS "tenantId", status_reason AS "statusReason", xmax = 0 AS "isNew"`,
      [hostId, image, loginDigest, login && this.workerKey.seal(login, placeOf(key)), tenantId],
    );
    if (!pull) throw new Error('An upsert returns its row');
    if (pull.isNew) await this.ledger.request(IMAGE_PULL, { id: pull.id, tenantId, hostId });
    else if (pull.tenantId !== tenantId) await this.ledger.shareAmongTenants(pull.id);
    return pull;
  }
}
