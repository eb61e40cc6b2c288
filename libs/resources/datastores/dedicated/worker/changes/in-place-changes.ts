import { Injectable } from '@nestjs/common';
import type { Outcome } from '#reconcile';
import type { SetContext, Unfinished } from '../set-context.js';
import { UpgradePause } from '../upgrades/upgrade-pause.js';
import { AdditionsReconciler } from './additions.reconciler.js';
import { AddressTakeover } from './address-takeover.js';
import { Resizer } from './resizer.js';

/** The changes that take more than a new plan: roles, a size, a major version, and another set's address. */
@Injectable()
export class InPlaceChanges {
  constructor(
    private readonly additions: AdditionsReconciler,
    private readonly resizer: Resizer,
    private readonly upgrade: UpgradePause,
    private readonly takeover: AddressTakeover,
  ) {}

  pauseForUpgrade(context: SetContext): Promise<Outcome> {
    return this.upgrade.advance(context);
  }

  beforeServing(context: SetContext): Promise<void> {
    return this.resizer.resizeIdle(context);
  }

  /** For a set whose primary serves. */
  async advance(context: SetContext): Promise<Outcome | Unfinished> {
    await this.upgrade.finish(context);
    // Until it has its source's roles, a sync would drop them from its data, with their grants and policies.
    if (context.set.takesOverFromId) return this.takeover.advance(context);
    const additions = await this.additions.reconcile(context);
    const resizing = await this.resizer.advance(context);
    return Array.isArray(resizing) ? [...additions, ...resizing] : resizing;
  }
}
