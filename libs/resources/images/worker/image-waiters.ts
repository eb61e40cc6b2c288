import { Injectable } from '@nestjs/common';
import { Database, FOR_UPDATE } from '#platform';
import type { CurrentWork } from '#platform';
import { Ledger, sanitizeReason } from '#reconcile';
import type { WorkKind } from '#reconcile';
import { ImagePull, PullWaiter } from '../image-pull.entity.js';
import { ImagePullsStore } from './image-pulls.store.js';
import type { PullKey } from './image-pulls.store.js';

interface Requester {
  tenantId: string | null;
  sealedLogin?: Buffer;
}

/** The work that waits for each pull or build of an image. */
@Injectable()
export class ImageWaiters {
  constructor(
    private readonly db: Database,
    private readonly store: ImagePullsStore,
    private readonly ledger: Ledger,
  ) {}

  private get pulls() {
    return this.db.unscoped(ImagePull);
  }

  private get waiters() {
    return this.db.unscoped(PullWaiter);
  }

  /**
   * Makes `work` a waiter, and requests work of `kind` if it is the first. Resolves to why the last
   * attempt did not bring the image, if there was one.
   */
  async join(work: CurrentWork, kind: WorkKind, key: PullKey, requester: Requester) {
    const { tenantId, sealedLogin } = requester;
    const own = { ...key, entryId: work.entryId };
    const waiter = await this.waiters.findOneBy(own);
    if (waiter) return (await this.pulls.findOneBy({ id: waiter.pullId }))?.statusReason;
    return work.write(async () => {
      // The upsert locks the pull's row, so the pull cannot end before the waiter has committed.
      const pull = await this.store.upsert(key, tenantId, sealedLogin);
      if (pull.isNew)
        await this.ledger.request(kind, { id: pull.id, tenantId, hostId: key.hostId });
      else if (pull.tenantId !== tenantId) await this.ledger.shareAmongTenants(pull.id);
      await this.waiters.upsert({ ...own, pullId: pull.id, tenantId }, Object.keys(own));
      return pull.statusReason;
    });
  }

  /** Resolves to why the pull that `work` waited for has failed, if it has. The answer is given once. */
  async takeFailure(work: CurrentWork, key: PullKey): Promise<string | undefined> {
    const own = { ...key, entryId: work.entryId };
    const waiter = await this.waiters.findOneBy(own);
    if (!waiter?.failure) return undefined;
    await work.write(() => this.waiters.delete(own));
    return waiter.failure;
  }

  isWanted({ id }: ImagePull): Promise<boolean> {
    return this.waiters.existsBy({ pullId: id });
  }

  /** Has the waiters show why they still wait. */
  async setReason(pull: ImagePull, statusReason: string): Promise<void> {
    if (pull.statusReason === statusReason) return;
    await this.pulls.update(pull.id, { statusReason });
    await this.wake(await this.waiters.findBy({ pullId: pull.id }));
  }

  /**
   * Drops the pull's row, and resolves to the waiters that it woke. One that joined just as the pull
   * was dropped as unwanted is woken too, and requests another pull.
   */
  async end({ id }: ImagePull, failure?: string): Promise<PullWaiter[]> {
    const ofPull = { pullId: id };
    await this.pulls.findOne({ where: { id }, lock: FOR_UPDATE });
    const waiters = await this.waiters.findBy(ofPull);
    await (failure === undefined
      ? this.waiters.delete(ofPull)
      : this.waiters.update(ofPull, { failure: sanitizeReason(failure) }));
    await this.pulls.delete(id);
    await this.wake(waiters);
    return waiters;
  }

  private wake(waiters: PullWaiter[]): Promise<void> {
    return this.ledger.wakePending(waiters.map(({ entryId }) => entryId));
  }
}
