import { Injectable } from '@nestjs/common';
import { Database, HOUR_MS, MINUTE_MS } from '#platform';
import { done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { asAuthor } from '../runs/runs.js';
import { Stack, STACK_EXPIRY } from '../stack.entity.js';
import { StacksService } from '../stacks.service.js';

/** A deletion that fails is started again this much later. */
const RETRY_MS = 10 * MINUTE_MS;

@Injectable()
export class StackExpiryReconciler extends Reconciler {
  readonly kind = STACK_EXPIRY;

  constructor(
    private readonly db: Database,
    private readonly stacks: StacksService,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const stack = await this.db.unscoped(Stack).findOneBy({ id: run.id });
    if (!stack) return gone();
    const { id, tenantId, expiresAt, expiryAuthor, status } = stack;
    if (!expiresAt || !expiryAuthor) return done();
    const leftMs = expiresAt.getTime() - Date.now();
    if (leftMs > 0) return done(Math.min(leftMs, HOUR_MS));
    if (status !== 'DELETING') {
      const author = { ...expiryAuthor, cause: "the stack's ttl_seconds" };
      await asAuthor(author, tenantId, () => run.write(() => this.stacks.delete(id)));
    }
    return done(RETRY_MS);
  }
}
