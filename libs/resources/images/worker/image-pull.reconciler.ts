import { Injectable } from '@nestjs/common';
import { Images } from '#drivers';
import {
  currentContext,
  Database,
  MINUTE_MS,
  onHost,
  repeat,
  SECOND_MS,
  untilAnyAborts,
} from '#platform';
import { gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { IMAGE_PULL, ImagePull } from '../image-pull.entity.js';
import { ImageGrants } from './image-grants.js';
import { ImagePulls } from './image-pulls.js';
import { ImageWaiters } from './image-waiters.js';
import { PulledImages } from './pulled-images.js';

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
    private readonly waiters: ImageWaiters,
    private readonly images: Images,
    private readonly pulls: ImagePulls,
    private readonly grants: ImageGrants,
    private readonly pulled: PulledImages,
  ) {
    super();
  }

  private get rows() {
    return this.db.unscoped(ImagePull);
  }

  async reconcile(run: Run): Promise<Outcome> {
    const pull = await this.rows.findOneBy({ id: run.id });
    if (!pull) return gone();
    // A grant that is left behind only keeps the image private.
    if (!(await this.waiters.isWanted(pull))) return gone(() => this.end(pull, { is: 'unwanted' }));
    return onHost(pull.hostId, () => this.tryOnce(pull, run));
  }

  override async explain(id: string, { reason, isFailure }: Setback): Promise<void> {
    const pull = await this.rows.findOneBy({ id });
    if (!pull) return;
    if (isFailure) return this.end(pull, { is: 'failed', failure: reason });
    await this.waiters.setReason(pull, reason);
  }

  private async tryOnce(pull: ImagePull, run: Run): Promise<Outcome> {
    const { image, sealedLogin, tenantId } = pull;
    if (sealedLogin && tenantId && !(await this.images.has(image))) {
      await run.write(() => this.grants.makePrivate(pull, tenantId));
    }
    const fetch = () => this.pullWhileWanted(pull);
    // The login is not kept, so nothing could show later that a private image can be pulled again.
    const result = await (sealedLogin ? fetch() : this.pulled.recording(run, image, fetch));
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
      } else if (!(await this.waiters.isWanted(pull))) endWith({ is: 'unwanted' });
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

  private async end(pull: ImagePull, result: PullResult): Promise<void> {
    const waiters = await this.waiters.end(
      pull,
      result.is === 'failed' ? result.failure : undefined,
    );
    if (result.is !== 'pulled') return;
    const tenantIds = new Set(waiters.flatMap(({ tenantId }) => tenantId ?? []));
    for (const tenantId of tenantIds) await this.grants.confirm(pull, tenantId);
  }
}
