import { Inject, Injectable } from '@nestjs/common';
import { BUILDER_IMAGE, Images } from '#drivers';
import { MINUTE_MS, onHost, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { COMMON_BASES } from '../build-base.entity.js';
import { BuildBases } from './build-bases.js';

const RECHECK_MS = 5 * MINUTE_MS;

/** Unpacking takes longer than most builds do. No image is built or pulled for this. */
@Injectable()
export class CommonBasesReconciler extends Reconciler {
  readonly kind = COMMON_BASES;

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly hosts: KnownHosts,
    private readonly images: Images,
    private readonly bases: BuildBases,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const host = await this.hosts.find(run.id);
    if (!host) return gone();
    if (host.scheduling === 'removing') return done();
    await onHost(host.id, async () => {
      if (!(await this.images.has(BUILDER_IMAGE))) return;
      for (const image of this.settings.CLOUDYARD_BUILD_BASES) {
        if (await this.images.has(image)) await this.bases.request(run, image);
      }
    });
    return done(RECHECK_MS);
  }
}
