import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Containers, DockerError, Engine } from '#drivers';
import type { Owner } from '#drivers';
import { ApiError, Database, Handles, onBehalfOf, onHost, SECOND_MS } from '#platform';
import { again, gone, Ledger, Reconciler, sanitizeReason } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { CannotLaunch } from '#resources/instances';
import { STOP_DISK_WRITER } from '#resources/limits';
import { CHECKOUT, Checkout } from '../checkout.entity.js';
import type { CheckoutEnd } from '../checkout.entity.js';
import { CheckoutContainer } from './checkout-container.js';
import { CheckoutHoldings } from './checkout-holdings.js';

/** The container's exit wakes the checkout sooner. */
const RECHECK_MS = SECOND_MS;

const failure = (reason: string): CheckoutEnd => ({
  status: 'FAILED',
  reason: sanitizeReason(reason),
});

@Injectable()
export class CheckoutReconciler extends Reconciler {
  readonly kind = CHECKOUT;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly holdings: CheckoutHoldings,
    private readonly container: CheckoutContainer,
  ) {
    super();
  }

  private get checkouts() {
    return this.db.unscoped(Checkout);
  }

  async reconcile(run: Run): Promise<Outcome> {
    const checkout = await this.checkouts.findOneBy({ id: run.id });
    if (!checkout || checkout.finishedAt) return gone();
    const { id } = checkout;
    if (!checkout.end) {
      const end = await onBehalfOf(checkout, `checkout ${id}`, () => this.advance(run, checkout));
      if (typeof end === 'string') return again(RECHECK_MS, end);
      await run.write(() => this.setEndIfUnset(id, end));
    }
    const { hostId } = checkout;
    const isGone = !hostId || (await onHost(hostId, () => this.containers.removeAllOf(id)));
    return isGone
      ? gone(() => this.holdings.release(id))
      : again(RECHECK_MS, 'Removing its container.');
  }

  override async explain(id: string, { reason, isFailure }: Setback): Promise<void> {
    if (isFailure) await this.stop(id, reason);
  }

  @Handles(STOP_DISK_WRITER)
  async stopForDisk({ kind, id }: Owner, reason: string): Promise<boolean> {
    if (kind === CHECKOUT.name) await this.stop(id, reason);
    return kind === CHECKOUT.name;
  }

  private async stop(id: string, reason: string): Promise<void> {
    if (!(await this.setEndIfUnset(id, failure(reason)))) return;
    await this.ledger.request(CHECKOUT, await this.checkouts.findOneByOrFail({ id }));
  }

  private async setEndIfUnset(id: string, end: CheckoutEnd): Promise<boolean> {
    const { affected } = await this.checkouts.update({ id, end: IsNull() }, { end });
    return Boolean(affected);
  }

  /** Resolves to the checkout's end, or to what it waits for. */
  private async advance(run: Run, checkout: Checkout): Promise<CheckoutEnd | string> {
    try {
      if (!checkout.hostId)
        Object.assign(checkout, await run.write(() => this.holdings.reserve(checkout)));
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      const lacksRoom = error.type.endsWith('_EXCEEDED');
      return lacksRoom ? `Waiting for room. ${error.message}` : failure(error.message);
    }
    try {
      return await onHost(checkout.hostId ?? '', async () => {
        if (await this.engine.isLost()) return failure('Its host was lost.');
        return (await this.container.advance(checkout)) ?? 'Fetching the commit.';
      });
    } catch (error) {
      if (error instanceof DockerError) return failure(`The engine refused it: ${error.message}`);
      if (error instanceof ApiError || error instanceof CannotLaunch) return failure(error.message);
      throw error;
    }
  }
}
