import { Injectable } from '@nestjs/common';
import { Images } from '#drivers';
import {
  currentContext,
  Database,
  FOR_UPDATE,
  MINUTE_MS,
  onHost,
  repeat,
  SECOND_MS,
  untilAnyAborts,
} from '#platform';
import { gone, Ledger, Reconciler, sanitizeReason } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { IMAGE_PULL, ImagePull, PullWaiter } from '../image-pull.entity.js';
import { ImageGrants } from './image-grants.js';
import { ImagePulls } from './image-pulls.js';

const PULL_MINUTES = 30;
const RETRIES = 3;
const WATCH_EVERY_MS = 2 * SECOND_MS;
const TRANSIENT_ERROR = /dial tcp|timeout|connection reset|EOF|toomanyrequests|\b(429|50[0234]) /;

type PullResult = { is: 'pulled' } | { is: 'unwanted' } | { is: 'failed'; failure: string };

/** Pulls one image, and wakes all that wait for it. */
@Injectable()
export class ImagePullReconciler extends Reconciler {
  readonly kind = IMAGE_PULL;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly images: Images,
    private readonly pulls: ImagePulls,
    private readonly grants: ImageGrants,
  ) {
    super();
  }

  private get rows() {
    return this.db.unscoped(ImagePull);
  }

  private get waiters() {
    return this.db.unscoped(PullWaiter);
  }

  async reconcile(run: Run): Promise<Outcome> {
    const pull = await this.rows.findOneBy({ id: run.id });
    if (!pull) return gone();
    // A grant that is left behind only keeps the image private.
    if (!(await this.isWanted(pull))) return gone(() => this.end(pull, { is: 'unwanted' }));
    return onHost(pull.hostId, () => this.tryOnce(pull, run));
  }

  override async explain(id: string, { reason, isFailure }: Setback): Promise<void> {
    const pull = await this.rows.findOneBy({ id });
    if (!pull) return;
    if (isFailure) return this.end(pull, { is: 'failed', failure: reason });
    if (pull.statusReason === reason) return;
    await this.rows.update(id, { statusReason: reason });
    await this.wake(await this.waiters.findBy({ pullId: id }));
  }

  private async tryOnce(pull: ImagePull, run: Run): Promise<Outcome> {
    const { image, sealedLogin, tenantId } = pull;
    if (sealedLogin && tenantId && !(await this.images.has(image))) {
      await run.write(() => this.grants.makePrivate(pull, tenantId));
    }
    const result = await this.pullWhileWanted(pull);
    if (result.is === 'failed' && TRANSIENT_ERROR.test(result.failure) && run.failures < RETRIES) {
      throw new Error(`The image ${image} could not be pulled: ${result.failure}`);
    }
    // An earlier run may have brought the image, which must then stay private.
    const isAbsent = result.is !== 'pulled' && !(await this.images.has(image));
    return gone(async () => {
      await this.end(pull, result);
      if (isAbsent) await this.grants.remove(pull);
    });
  }

  private async pullWhileWanted(pull: ImagePull): Promise<PullResult> {
    const cutShort = new AbortController();
    const endWith = (result: PullResult) => cutShort.abort(result);
    const endsAtMs = performance.now() + PULL_MINUTES * MINUTE_MS;
    void repeat('pull watch', { everyMs: WATCH_EVERY_MS, signal: cutShort.signal }, async () => {
      if (performance.now() > endsAtMs) {
        endWith({ is: 'failed', failure: `it took over ${PULL_MINUTES} minutes` });
      } else if (!(await this.isWanted(pull))) endWith({ is: 'unwanted' });
    });
    try {
      const failure = await untilAnyAborts([cutShort.signal, currentContext().signal], (signal) =>
        this.images.pull(pull.image, this.pulls.loginOf(pull), signal),
      );
      return failure === undefined ? { is: 'pulled' } : { is: 'failed', failure };
    } catch (error) {
      if (cutShort.signal.aborted) return cutShort.signal.reason as PullResult;
      throw error;
    } finally {
      cutShort.abort();
    }
  }

  private isWanted({ id }: ImagePull): Promise<boolean> {
    return this.waiters.existsBy({ pullId: id });
  }

  /**
   * A waiter that joined just as the pull was dropped as unwanted is woken too, and requests
   * another pull.
   */
  private async end(pull: ImagePull, result: PullResult): Promise<void> {
    const ofPull = { pullId: pull.id };
    await this.rows.findOne({ where: { id: pull.id }, lock: FOR_UPDATE });
    const waiters = await this.waiters.findBy(ofPull);
    if (result.is === 'pulled') {
      const tenantIds = new Set(waiters.flatMap(({ tenantId }) => tenantId ?? []));
      for (const tenantId of tenantIds) await this.grants.confirm(pull, tenantId);
    }
    await (result.is === 'failed'
      ? this.waiters.update(ofPull, { failure: sanitizeReason(result.failure) })
      : this.waiters.delete(ofPull));
    await this.rows.delete(pull.id);
    await this.wake(waiters);
  }

  private wake(waiters: PullWaiter[]): Promise<void> {
    return this.ledger.wakePending(waiters.map(({ entryId }) => entryId));
  }
}
