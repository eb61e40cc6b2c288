import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { Installation } from '#platform';
import { done, Reconciler, Schedules } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Blobs } from '#resources/blobs';
import { CONTEXT_RETENTION } from '../context.entity.js';
import { ContextsStore } from '../contexts.store.js';

@Injectable()
export class ContextRetentionReconciler extends Reconciler implements OnApplicationBootstrap {
  readonly kind = CONTEXT_RETENTION;

  constructor(
    private readonly installation: Installation,
    private readonly schedules: Schedules,
    private readonly store: ContextsStore,
    private readonly blobs: Blobs,
  ) {
    super();
  }

  onApplicationBootstrap(): Promise<void> {
    return this.schedules.set(CONTEXT_RETENTION, { id: this.installation.id }, '25 * * * *');
  }

  async reconcile(run: Run): Promise<Outcome> {
    await run.write(async () => this.blobs.release(await this.store.deleteExpired()));
    return done();
  }
}
